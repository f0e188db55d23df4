package org.hms.dsl.generator;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Writes a group of files so that a failure or a kill leaves the earlier ones whole. Each is written and synced under
 * a temporary name beside its target, and only when all are complete are they renamed into place.
 */
public final class AtomicFiles {
    private static final String PREFIX = ".hms-";
    private static final String SUFFIX = ".tmp";
    private static final Duration ABANDONED_AFTER = Duration.ofHours(1);

    private AtomicFiles() {}

    /** Writes bytes to a stream that it leaves open. */
    @FunctionalInterface
    private interface Bytes {
        void writeTo(OutputStream out) throws IOException;
    }

    /** Writes the artifacts into a folder, which is made if need be, and returns their paths. */
    public static List<Path> write(Path folder, List<Artifact> artifacts) throws IOException {
        return write(folder, artifacts, Runnable::run);
    }

    /** The same, but the executor makes the first file. On another thread, that runs beside the making of the others. */
    public static List<Path> write(Path folder, List<Artifact> artifacts, Executor forFirst) throws IOException {
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        removeAbandoned(folder);
        Map<Path, Bytes> files = new LinkedHashMap<>();
        artifacts.forEach(artifact -> files.put(folder.resolve(artifact.name()), artifact::writeTo));
        write(files, forFirst);
        return List.copyOf(files.keySet());
    }

    /** Replaces what an existing file holds. A link to it stays a link, and it keeps its permissions. */
    public static void replace(Path file, byte[] bytes) throws IOException {
        write(Map.of(file.toRealPath(), out -> out.write(bytes)), Runnable::run);
    }

    private static void write(Map<Path, Bytes> files, Executor forFirst) throws IOException {
        Map<Path, Path> targets = new LinkedHashMap<>();
        CompletableFuture<?> first = CompletableFuture.completedFuture(null);
        try {
            for (Map.Entry<Path, Bytes> file : files.entrySet()) {
                Path target = file.getKey();
                if (Files.isDirectory(target)) {
                    throw new FileSystemException(target.toString(), null, "A folder of that name is in the way");
                }
                long unique = ThreadLocalRandom.current().nextLong();
                Path temporary = target.resolveSibling(PREFIX + Long.toHexString(unique) + SUFFIX);
                targets.put(temporary, target);
                if (targets.size() == 1) {
                    first = CompletableFuture.runAsync(
                            () -> stageUnchecked(temporary, target, file.getValue()), forFirst);
                } else {
                    stage(temporary, target, file.getValue());
                }
            }
            await(first);
            for (Map.Entry<Path, Path> staged : targets.entrySet()) {
                Files.move(staged.getKey(), staged.getValue(), StandardCopyOption.ATOMIC_MOVE);
            }
        } finally {
            first.handle((result, failure) -> result).join();
            for (Path temporary : targets.keySet()) {
                Files.deleteIfExists(temporary);
            }
        }
    }

    private static void stageUnchecked(Path temporary, Path target, Bytes bytes) {
        try {
            stage(temporary, target, bytes);
        } catch (IOException e) {
            throw new CompletionException(e);
        }
    }

    /** Throws what the step threw. */
    private static void await(CompletableFuture<?> step) throws IOException {
        try {
            step.join();
        } catch (CompletionException wrapped) {
            if (wrapped.getCause() instanceof IOException cause) {
                throw cause;
            }
            if (wrapped.getCause() instanceof Error error) {
                throw error;
            }
            throw wrapped.getCause() instanceof RuntimeException cause ? cause : wrapped;
        }
    }

    private static void stage(Path temporary, Path target, Bytes bytes) throws IOException {
        try (FileChannel channel =
                FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
            bytes.writeTo(Channels.newOutputStream(channel));
            channel.force(false);
        }
        if (Files.exists(target)
                && target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(target));
        }
    }

    /** A killed run cannot remove its temporary files. Recent ones may be those of a run that is still going. */
    private static void removeAbandoned(Path folder) {
        File[] files = folder.toFile().listFiles((parent, name) -> name.startsWith(PREFIX) && name.endsWith(SUFFIX));
        long limit = System.currentTimeMillis() - ABANDONED_AFTER.toMillis();
        for (int i = 0; files != null && i < files.length; i++) {
            if (files[i].lastModified() < limit) {
                files[i].delete();
            }
        }
    }
}
