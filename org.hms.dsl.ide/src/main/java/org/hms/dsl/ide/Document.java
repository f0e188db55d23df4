package org.hms.dsl.ide;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.emf.ecore.resource.Resource;
import org.hms.dsl.CheckedSystem;
import org.hms.dsl.Source;
import org.hms.dsl.Workspace;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.resolved.Origin;
import org.hms.dsl.syntax.Block;
import org.hms.scheduler.model.Schedule;
import org.jspecify.annotations.Nullable;

/**
 * One file of a {@link Project} at one moment. It is parsed on first need, with just those other files that bear on
 * it. Use it from one thread at a time.
 */
public final class Document {
    private final FileText own;
    private final List<FileText> all;
    private final boolean folderFirst;
    private final KeptTables kept;
    private final Map<Resource, String> files = new HashMap<>();
    private @Nullable Source source;

    Document(FileText own, List<FileText> all, boolean folderFirst, KeptTables kept) {
        this.own = own;
        this.all = all;
        this.folderFirst = folderFirst;
        this.kept = kept;
    }

    public String file() {
        return own.file;
    }

    public String text() {
        return own.text;
    }

    /** The same project's view of another file, at the same moment. */
    public Optional<Document> other(String file) {
        return all.stream().filter(text -> text.file.equals(file)).findFirst().map(this::view);
    }

    /** The parsed and linked file. */
    public Source source() {
        if (source == null) {
            Workspace workspace = new Workspace();
            Set<String> names = new HashSet<>();
            for (FileText text : inputs()) {
                String name = text.file.substring(text.folder().length());
                files.put(
                        workspace
                                .add(names.add(name) ? name : text.file, text.text)
                                .resource(),
                        text.file);
            }
            source = workspace.sources().get(0);
        }
        return source;
    }

    /** The names of this file's systems, and of all modes of the blocks that it has a part in, since those are planned together. */
    public List<String> plannedSystems() {
        Set<String> names = new TreeSet<>();
        source().modes().forEach(block -> names.addAll(block.systemNames()));
        for (CheckedSystem checked : source().systems()) {
            names.add(checked.system().name());
            source().modesOf(checked.declaration()).ifPresent(block -> names.addAll(block.systemNames()));
        }
        return List.copyOf(names);
    }

    KeptTables kept() {
        return kept;
    }

    /** The earlier tables of the {@link #plannedSystems}, by name. */
    Map<String, Schedule> earlierTables() {
        Map<String, Schedule> tables = new HashMap<>();
        plannedSystems().forEach(system -> kept.of(system).ifPresent(table -> tables.put(system, table)));
        return tables;
    }

    /** The texts that decide what is found in this file, by name, so that equal maps mean equal findings. Thread-safe. */
    public Map<String, String> dependencies() {
        return inputs().stream().collect(Collectors.toMap(text -> text.file, text -> text.text));
    }

    /** This file, then those with what it refers to, directly or not, or with a namesake of one of its systems. */
    private Set<FileText> inputs() {
        Set<FileText> inputs = new LinkedHashSet<>(List.of(own));
        for (Deque<FileText> open = new ArrayDeque<>(inputs); !open.isEmpty(); ) {
            view(open.pop()).used().filter(inputs::add).forEach(open::add);
        }
        Set<String> outputs = own.withOutputs().collect(Collectors.toSet());
        neighbours().stream()
                .filter(text -> text.withOutputs().anyMatch(outputs::contains))
                .forEach(inputs::add);
        return inputs;
    }

    private Stream<FileText> used() {
        return Stream.of(
                        used("platform", own.entries("system").flatMap(system -> system.platform().stream())),
                        used(
                                "system",
                                Stream.of("system", "modes")
                                        .flatMap(own::entries)
                                        .flatMap(each -> each.systems().stream())),
                        used("const", own.constantsUsed().stream()),
                        withModesOfItsSystems())
                .flatMap(List::stream);
    }

    /** A mode's table depends on the other modes. */
    private List<FileText> withModesOfItsSystems() {
        return all.stream()
                .filter(text -> text.entries("modes")
                        .flatMap(block -> block.systems().stream())
                        .anyMatch(name -> own.declares("system", name)
                                && view(text).declaring("system", name).contains(own)))
                .toList();
    }

    private List<FileText> used(String keyword, Stream<String> names) {
        return names.distinct()
                .flatMap(name -> {
                    List<FileText> found = declaring(keyword, name);
                    // Without the declaration, the others are the choices that the error lists.
                    return found.isEmpty()
                            ? neighbours().stream()
                                    .filter(text ->
                                            text.entries(keyword).findAny().isPresent())
                            : found.stream();
                })
                .distinct()
                .toList();
    }

    /** What a name in this file refers to, in each file that could be meant. */
    Stream<FileText.Declared> declared(String keyword, String name) {
        return declaring(keyword, name).stream()
                .flatMap(text -> text.entries(keyword))
                .filter(each -> each.name().equals(name));
    }

    /** Whether a new declaration in this file would clash with another, or hide one. Systems clash only among neighbours. */
    boolean isTaken(String keyword, String name) {
        return keyword.matches("system|modes")
                ? neighbours().stream().flatMap(FileText::withOutputs).anyMatch(name::equals)
                : all.stream().anyMatch(text -> text.declares(keyword, name));
    }

    /** The files in which this file's reference to a name would be looked up, and that declare it. */
    List<FileText> declaring(String keyword, String name) {
        for (List<FileText> scope : List.of(List.of(own), neighbours(), all)) {
            List<FileText> found =
                    scope.stream().filter(text -> text.declares(keyword, name)).toList();
            if (!found.isEmpty()) {
                return found;
            }
        }
        return List.of();
    }

    private List<FileText> neighbours() {
        return all.stream()
                .filter(text -> !folderFirst || text.sharesFolderWith(own))
                .toList();
    }

    /** This file first, then all others. */
    List<FileText> texts() {
        List<FileText> texts = new ArrayList<>(all);
        texts.remove(own);
        texts.add(0, own);
        return texts;
    }

    Document view(FileText text) {
        return text == own ? this : new Document(text, all, folderFirst, kept);
    }

    /** The place of a part of this document's model, which may be in another file. */
    Place place(Origin origin, Region region) {
        return new Place(Objects.requireNonNull(files.get(origin.file())), region);
    }

    /** Every entry that is written in this file, each before those within it. */
    Stream<Entry> entries() {
        return Block.FILE.keywords().stream()
                .flatMap(kind -> source().declarations(kind).stream())
                .flatMap(Entry::withDescendants)
                .filter(entry -> !entry.origin().isInherited());
    }
}
