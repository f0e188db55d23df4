package org.hms.dsl.resolved;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.xtext.EcoreUtil2;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Findings;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.hms.Statement;
import org.hms.dsl.hms.Target;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.Form;
import org.hms.dsl.syntax.HmsResource;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.syntax.Limits;
import org.jspecify.annotations.Nullable;

/**
 * Makes the resolved platforms and systems of files that are read together. This package is the only reader of the syntax tree, and the only one that knows of constants, {@code extends} and overrides. Each
 * declaration is resolved once, on first need. One resolver is for one thread at a time.
 */
public final class Resolver {
    private final Declarations declarations;
    private final Constants constants;
    private final Overrides overrides;
    private final Memo<Resolved> resolved = new Memo<>();
    private int inherited;

    /**
     * @param platform where its platform is named, by itself or by a system that it extends
     * @param depth how many systems it extends, directly or not
     */
    private record Resolved(
            Entry entry, Written written, @Nullable Target platform, int depth) {}

    private final Map<Entry, Findings> faults = new HashMap<>();

    public Resolver(List<HmsResource> files, Overrides overrides) {
        this.overrides = overrides;
        declarations = new Declarations(files);
        constants = new Constants(declarations, overrides);
    }

    public Declarations declared() {
        return declarations;
    }

    /** A file's declarations of one kind, with errors or without. */
    public List<Entry> declarations(HmsResource file, Keyword kind) {
        return file.declarations().stream()
                .filter(each -> Written.keywordOf(each) == kind)
                .map(each ->
                        kind == Keyword.CONST ? constant(each) : resolve(each).entry())
                .toList();
    }

    /** What is wrong with the words and values of one of those. */
    public List<Finding> faults(Entry declaration) {
        return Objects.requireNonNull(faults.get(declaration)).list();
    }

    private Entry constant(Statement declaration) {
        Constants.Known known = constants.of(declaration);
        faults.put(known.entry(), known.findings());
        return known.entry();
    }

    private Resolved resolve(Statement declaration) {
        return resolved.of(declaration, this::workOut);
    }

    private Resolved workOut(Statement declaration) {
        Findings findings = new Findings();
        Optional<Integer> damage = HmsResource.damageAt(declaration);
        Target named = declaration.getBase();
        Reference reference = named == null || named.getName() == null
                ? null
                : new Reference(Block.SYSTEM, named.getName(), new Origin(named));
        Optional<Resolved> base = reference == null ? Optional.empty() : base(reference, findings);
        Written own = Written.of(declaration);
        Written written = base.map(found -> own.extending(found.written())).orElse(own);
        Entry entry = build(written, null, findings);
        entry.base = reference;
        entry.damaged = damage.isPresent()
                || (named != null
                        && base.filter(found -> !found.entry().damaged).isEmpty());
        faults.put(entry, damage.isPresent() ? strays(declaration, damage.get()) : findings);
        Target platform = declaration.getTargets().isEmpty()
                ? base.map(Resolved::platform).orElse(null)
                : declaration.getTargets().get(0);
        if (entry.keyword() == Keyword.SYSTEM) {
            linkSystem(entry, platform, named);
        } else if (entry.keyword() == Keyword.MODES) {
            linkModes(entry);
        } else {
            linkPlatform(entry);
        }
        return new Resolved(
                entry, written, platform, base.map(found -> found.depth() + 1).orElse(0));
    }

    /** Links the name after {@code extends}. Where that gives no system, there is an error. */
    private Optional<Resolved> base(Reference reference, Findings findings) {
        Statement declaration = declarations
                .find(Keyword.SYSTEM, reference.name(), reference.origin().file())
                .orElse(null);
        if (declaration == null) {
            findings.add(declarations.unknown(Keyword.SYSTEM, reference, Codes.UNKNOWN_SYSTEM));
            return Optional.empty();
        }
        if (resolved.isOpen(declaration)) {
            findings.add(Finding.error(
                    Codes.CIRCULAR,
                    reference.region(),
                    "System " + Words.clip(declaration.getName()) + " extends itself: " + resolved.circle(declaration)
                            + ".",
                    "Put one of them 'on' a platform in place of 'extends'."));
            return Optional.empty();
        }
        Optional<Resolved> base =
                resolved.depth() > Limits.NESTING + 1 ? Optional.empty() : Optional.of(resolve(declaration));
        base.ifPresent(found -> reference.link(found.entry()));
        base = base.filter(found ->
                found.depth() < Limits.NESTING && inherited + found.written().size() <= Limits.INHERITED);
        base.ifPresentOrElse(
                found -> inherited += found.written().size(),
                () -> findings.add(Finding.error(
                        Codes.LIMIT,
                        reference.region(),
                        "Systems extend each other over the limit of " + Limits.NESTING + " deep, or of "
                                + Words.count(Limits.INHERITED) + " statements in all.",
                        "Give fewer systems at once.")));
        return base;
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

    /** The values in a block with strays are in doubt, so their errors are not reported. Nor are those of another system. */
    private Entry build(Written written, @Nullable Entry parent, Findings all) {
        Statement statement = written.statement();
        Keyword keyword = written.keyword();
        Findings findings = written.origin().isInherited() ? new Findings() : all;
        Entry entry = new Entry(keyword, Written.nameOf(statement), written.origin(), parent);
        entry.declaration = new Origin(written.first());
        List<Finding> strays = Strays.in(statement);
        strays.forEach(findings::add);
        entry.garbled = !strays.isEmpty();
        entry.values.addAll(Values.of(
                written, constants, entry.garbled || (parent != null && parent.garbled) ? new Findings() : findings));
        for (Target target : keyword == Keyword.SYSTEM ? List.<Target>of() : statement.getTargets()) {
            if (target.getName() != null) {
                keyword.refersTo(entry.references.size())
                        .ifPresent(kind -> entry.references.add(new Reference(
                                kind, target.getName(), written.origin().of(target))));
            }
        }
        written.members().forEach(member -> entry.members.add(build(member, entry, findings)));
        return entry;
    }

    /** Within a system, a name is that of something in its platform, or of one of its own members. */
    private void linkSystem(Entry system, @Nullable Target platform, @Nullable Target base) {
        if (platform != null && platform.getName() != null) {
            boolean isOwn = base == null || platform.eContainer() == base.eContainer();
            String name = overrides.platforms().apply(system.name()).orElse(platform.getName());
            Reference reference = new Reference(Block.PLATFORM, name, new Origin(platform, isOwn ? null : base));
            declarations
                    .find(Keyword.PLATFORM, name, (HmsResource) platform.eResource())
                    .ifPresent(found -> reference.link(resolve(found).entry()));
            system.references.add(reference);
        }
        Map<Block, Map<String, Entry>> scopes = new EnumMap<>(Block.class);
        Map<String, Entry> removable = byName(removable(system));
        system.withDescendants()
                .skip(1)
                .forEach(entry -> entry.references.forEach(reference -> reference.link((entry.keyword()
                                        == Keyword.WITHOUT
                                ? removable
                                : scopes.computeIfAbsent(reference.kind(), kind -> byName(candidates(system, kind))))
                        .get(reference.name()))));
    }

    private static Map<String, Entry> byName(List<Entry> entries) {
        return entries.stream().collect(Collectors.toMap(Entry::name, each -> each, (first, second) -> first));
    }

    /** What a system's {@code without} may name. */
    public static List<Entry> removable(Entry system) {
        return system.base().flatMap(Reference::target).stream()
                .flatMap(base -> base.members().stream())
                .filter(member -> member.keyword().form().parts().contains(Form.NAME))
                .toList();
    }

    /** A mode is a system that the file sees, and a change joins two of the modes. */
    private void linkModes(Entry modes) {
        List<Reference> systems = modes.all(Keyword.MODE).stream()
                .flatMap(mode -> mode.references.stream())
                .toList();
        systems.forEach(system -> declarations
                .find(Keyword.SYSTEM, system.name(), modes.origin().file())
                .ifPresent(found -> system.link(resolve(found).entry())));
        Map<String, Entry> known = byName(
                systems.stream().flatMap(system -> system.target().stream()).toList());
        modes.all(Keyword.CHANGE).forEach(change -> change.references.forEach(end -> end.link(known.get(end.name()))));
    }

    /** A device forbids sleep states of its own platform's clusters. */
    private static void linkPlatform(Entry platform) {
        Map<String, Entry> clusters = byName(platform.all(Keyword.CLUSTER));
        platform.withDescendants().filter(entry -> entry.references.size() == 2).forEach(forbids -> {
            Reference state = forbids.references.get(0);
            Reference cluster = forbids.references.get(1);
            cluster.link(clusters.get(cluster.name()));
            cluster.target()
                    .ifPresent(
                            found -> state.link(byName(found.all(Block.SLEEP)).get(state.name())));
        });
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
}
