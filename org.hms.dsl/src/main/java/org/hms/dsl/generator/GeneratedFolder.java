package org.hms.dsl.generator;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.hms.dsl.table.VerifiedModes;
import org.hms.dsl.table.VerifiedTable;
import org.jspecify.annotations.Nullable;

/**
 * A folder of outputs, as one run sees it. All of a system's files there are of one table, whatever earlier runs wrote
 * and wherever they were killed. From its first change until it is closed, other runs wait.
 */
public final class GeneratedFolder implements Closeable {
    private final Path folder;
    private final Runnable beforeWaiting;
    private @Nullable Ledger ledger;

    /**
     * What became of a system's files.
     *
     * @param kept board files that the user has edited
     * @param removed outputs of an earlier run that this one does not replace
     */
    public record Changes(List<Path> written, List<Path> kept, List<Path> removed) {}

    public GeneratedFolder(Path folder) {
        this(folder, () -> {});
    }

    public GeneratedFolder(Path folder, Runnable beforeWaiting) {
        this.folder = folder;
        this.beforeWaiting = beforeWaiting;
    }

    /** Whether a file of this name is one that users adapt to their board. */
    public static boolean isForEditing(String name) {
        return CPort.isBoardFile(name);
    }

    /** Replaces a system's outputs, or changes nothing if one of them cannot be made. */
    public Changes write(Path model, Set<Output> outputs, VerifiedTable table) throws IOException {
        return replace(model, List.of(table.system().name()), Output.artifacts(outputs, table));
    }

    /** The same for some modes and their systems, all of which count as the outputs of the model that has the block. */
    public Changes write(Path model, Set<Output> outputs, VerifiedModes modes) throws IOException {
        return replace(model, modes.names(), Output.artifacts(outputs, modes));
    }

    private Changes replace(Path model, List<String> names, List<Artifact> wanted) throws IOException {
        Ledger open = ledger();
        List<Artifact> artifacts = new ArrayList<>();
        List<Path> kept = new ArrayList<>();
        for (Artifact artifact : wanted) {
            Path file = folder.resolve(artifact.name());
            if (isForEditing(artifact.name())
                    && Files.exists(file, LinkOption.NOFOLLOW_LINKS)
                    && !RuntimeFiles.isUnedited(file)) {
                kept.add(file);
            } else {
                artifacts.add(artifact);
            }
        }
        List<Path> stale = filesOf(names);
        artifacts.forEach(artifact -> stale.remove(folder.resolve(artifact.name())));
        for (String name : names) {
            open.put(name, place(model));
        }
        return new Changes(AtomicFiles.write(folder, artifacts, stale), kept, stale);
    }

    /**
     * Removes the outputs of systems that were renamed or deleted, and returns those files.
     *
     * @param isRead whether this run has read the model at a real path, or would have if it were still there
     * @param declared the systems of the models that it has read
     */
    public List<Path> removeUndeclared(Predicate<Path> isRead, Set<String> declared) throws IOException {
        List<Path> removed = new ArrayList<>();
        if (Files.exists(folder.resolve(Ledger.NAME))) {
            for (Map.Entry<String, Path> entry : ledger().models().entrySet()) {
                if (!declared.contains(entry.getKey()) && isRead.test(entry.getValue())) {
                    removed.addAll(remove(entry.getKey()));
                }
            }
        }
        return removed;
    }

    /** Removes a system's outputs, and returns those files. */
    public List<Path> remove(String system) throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        Ledger open = ledger();
        List<Path> files = filesOf(List.of(system));
        for (Path file : files) {
            Files.deleteIfExists(file);
        }
        open.remove(system);
        return files;
    }

    /** The path by which a model, or a folder of them, is known here. A file that is a link counts where it is listed. */
    public static Path place(Path model) throws IOException {
        Path absolute = model.toAbsolutePath();
        Path parent = absolute.getParent();
        return parent == null || Files.isDirectory(absolute)
                ? absolute.toRealPath()
                : parent.toRealPath().resolve(absolute.getFileName());
    }

    /** Some systems' own files, those of the modes that count on their tables and, if any is in C, the runtime's files that no other needs. */
    private List<Path> filesOf(List<String> systems) throws IOException {
        Set<String> names = new LinkedHashSet<>(systems);
        names.addAll(SystemFiles.modesOf(folder, systems));
        List<Path> files = new ArrayList<>();
        for (String name : names) {
            files.addAll(SystemFiles.in(folder, name));
        }
        if (names.stream().anyMatch(name -> files.contains(folder.resolve(Output.C.fileName(name))))) {
            List<String> others;
            try (Stream<Path> listed = Files.list(folder)) {
                others = listed.filter(file -> !files.contains(file))
                        .map(file -> file.getFileName().toString())
                        .toList();
            }
            Set<String> spare = new TreeSet<>();
            Arrays.stream(Output.values()).forEach(output -> spare.addAll(output.runtimeFiles()));
            Arrays.stream(Output.values())
                    .filter(output -> others.stream().anyMatch(name -> name.endsWith(output.fileName(""))))
                    .forEach(output -> output.runtimeFiles().forEach(spare::remove));
            for (String path : spare) {
                Path file = folder.resolve(RuntimeFiles.name(path));
                if (RuntimeFiles.isUnedited(file)) {
                    files.add(file);
                }
            }
        }
        return files;
    }

    private Ledger ledger() throws IOException {
        if (ledger == null) {
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            ledger = Ledger.open(folder, beforeWaiting);
        }
        return ledger;
    }

    @Override
    public void close() throws IOException {
        Ledger open = ledger;
        ledger = null;
        if (open != null) {
            open.close();
        }
    }
}
