package org.hms.dsl.resolved;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.xtext.EcoreUtil2;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Findings;
import org.hms.dsl.hms.Statement;
import org.hms.dsl.hms.Target;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.HmsResource;
import org.hms.dsl.syntax.Keyword;
import org.jspecify.annotations.Nullable;

/**
 * Makes the resolved platforms and systems of files that are read together. It is the only reader of the syntax tree. Each
 * declaration is resolved once, on first need. One resolver is for one thread at a time.
 */
public final class Resolver {
    private final List<HmsResource> files;

    /** The declarations of all files, by their keyword and name. */
    private final Map<List<Object>, List<Statement>> declared = new HashMap<>();

    private final Map<Statement, Entry> resolved = new HashMap<>();
    private final Map<Entry, Findings> faults = new HashMap<>();

    public Resolver(List<HmsResource> files) {
        this.files = List.copyOf(files);
        for (HmsResource file : files) {
            for (Statement declaration : file.declarations()) {
                declared.computeIfAbsent(List.of(keywordOf(declaration), nameOf(declaration)), key -> new ArrayList<>())
                        .add(declaration);
            }
        }
    }

    /** A file's platforms or systems, with errors or without. */
    public List<Entry> declarations(HmsResource file, Keyword kind) {
        return file.declarations().stream()
                .filter(each -> keywordOf(each) == kind)
                .map(this::resolve)
                .toList();
    }

    /** Where the declarations of a kind and name are, in any file. */
    public List<Origin> origins(Keyword kind, String name) {
        return declared.getOrDefault(List.of(kind, name), List.of()).stream()
                .map(Origin::new)
                .toList();
    }

    /** The names of a kind that a file can refer to, its own first. */
    public List<String> names(Keyword kind, HmsResource from) {
        return Stream.concat(Stream.of(from), files.stream())
                .distinct()
                .flatMap(file -> file.declarations().stream())
                .filter(each -> keywordOf(each) == kind && each.getName() != null)
                .map(Statement::getName)
                .distinct()
                .toList();
    }

    /** What is wrong with the words and values of a platform or system. */
    public List<Finding> faults(Entry declaration) {
        return Objects.requireNonNull(faults.get(declaration)).list();
    }

    private Entry resolve(Statement declaration) {
        Entry entry = resolved.get(declaration);
        if (entry == null) {
            Findings findings = new Findings();
            entry = build(declaration, null, findings);
            Optional<Integer> damage = HmsResource.damageAt(declaration);
            if (damage.isPresent()) {
                entry.damaged = true;
                findings = strays(declaration, damage.get());
            }
            resolved.put(declaration, entry);
            faults.put(entry, findings);
            if (entry.keyword() == Keyword.SYSTEM) {
                linkSystem(entry);
            } else {
                linkPlatform(entry);
            }
        }
        return entry;
    }

    /** Past a syntax error the tree is the parser's guess, so only the strays before it count. */
    private static Findings strays(Statement declaration, int damage) {
        Findings findings = new Findings();
        Stream.concat(Stream.of(declaration), EcoreUtil2.getAllContentsOfType(declaration, Statement.class).stream())
                .flatMap(block -> Strays.in(block).stream())
                .filter(finding -> finding.region().offset() < damage)
                .forEach(findings::add);
        return findings;
    }

    /** The values in a block with strays are in doubt, so their errors are not reported. */
    private static Entry build(Statement statement, @Nullable Entry parent, Findings findings) {
        Keyword keyword = keywordOf(statement);
        Entry entry = new Entry(keyword, nameOf(statement), new Origin(statement), parent);
        List<Finding> strays = Strays.in(statement);
        strays.forEach(findings::add);
        entry.garbled = !strays.isEmpty();
        entry.values.addAll(Values.of(
                statement, keyword, entry.garbled || (parent != null && parent.garbled) ? new Findings() : findings));
        for (Target target : statement.getTargets()) {
            if (target.getName() != null) {
                keyword.refersTo(entry.references.size())
                        .ifPresent(kind ->
                                entry.references.add(new Reference(kind, target.getName(), new Origin(target))));
            }
        }
        for (Statement member : statement.getMembers()) {
            if (member.getKey() != null) {
                entry.members.add(build(member, entry, findings));
            }
        }
        return entry;
    }

    /** Within a system, a name is that of something in its platform, or of one of its own members. */
    private void linkSystem(Entry system) {
        system.references.forEach(platform -> platform.link(
                find(Keyword.PLATFORM, platform.name(), system.origin().file())
                        .map(this::resolve)
                        .orElse(null)));
        Map<Block, Map<String, Entry>> scopes = new EnumMap<>(Block.class);
        system.withDescendants()
                .skip(1)
                .flatMap(entry -> entry.references.stream())
                .forEach(reference -> reference.link(scopes.computeIfAbsent(
                                reference.kind(),
                                kind -> candidates(system, kind).stream()
                                        .collect(Collectors.toMap(Entry::name, each -> each, (first, second) -> first)))
                        .get(reference.name())));
    }

    /** A device forbids sleep states of its own platform's clusters. */
    private static void linkPlatform(Entry platform) {
        List<Entry> clusters = platform.all(Keyword.CLUSTER);
        platform.withDescendants().filter(entry -> entry.references.size() == 2).forEach(forbids -> {
            Reference state = forbids.references.get(0);
            Reference cluster = forbids.references.get(1);
            cluster.link(named(clusters, cluster.name()));
            cluster.target().ifPresent(found -> state.link(named(found.all(Block.SLEEP), state.name())));
        });
    }

    private static @Nullable Entry named(List<Entry> entries, String name) {
        return entries.stream()
                .filter(entry -> entry.name().equals(name))
                .findFirst()
                .orElse(null);
    }

    /** What a reference of a kind may name within a system. An interrupt is no task, but naming one deserves its own error. */
    public static List<Entry> candidates(Entry system, Block kind) {
        return switch (kind) {
            case CLUSTER, DEVICE ->
                system.target().map(platform -> platform.all(kind)).orElse(List.of());
            case TASK ->
                Stream.concat(system.all(kind).stream(), system.all(Block.INTERRUPT).stream())
                        .toList();
            default -> system.all(kind);
        };
    }

    /** A file sees its own declaration of a name, or else the only one in the other files. */
    private Optional<Statement> find(Keyword kind, String name, HmsResource from) {
        List<Statement> all = declared.getOrDefault(List.of(kind, name), List.of());
        return all.stream()
                .filter(each -> each.eResource() == from)
                .findFirst()
                .or(() -> all.size() == 1 ? Optional.of(all.get(0)) : Optional.empty());
    }

    private static Keyword keywordOf(Statement statement) {
        return Keyword.of(statement).orElseThrow();
    }

    private static String nameOf(Statement statement) {
        return statement.getText() != null
                ? statement.getText().replace("\"", "").strip()
                : Objects.requireNonNullElse(statement.getName(), "");
    }
}
