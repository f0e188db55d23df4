package org.hms.dsl.generator;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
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
        String system = table.system().name();
        Ledger open = ledger();
        List<Artifact> artifacts = new ArrayList<>();
        List<Path> kept = new ArrayList<>();
        for (Artifact artifact : Output.artifacts(outputs, table)) {
            Path file = folder.resolve(artifact.name());
            if (isForEditing(artifact.name())
                    && Files.exists(file, LinkOption.NOFOLLOW_LINKS)
                    && !RuntimeFiles.isUnedited(file)) {
                kept.add(file);
            } else {
                artifacts.add(artifact);
            }
        }
        List<Path> stale = filesOf(system);
        artifacts.forEach(artifact -> stale.remove(folder.resolve(artifact.name())));
        open.put(system, place(model));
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
        List<Path> files = filesOf(system);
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

    /** A system's own files and, if it has any in C, the runtime's files that no other system needs. */
    private List<Path> filesOf(String system) throws IOException {
        List<Path> files = SystemFiles.in(folder, system);
        if (files.contains(folder.resolve(Output.C.fileName(system)))) {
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
