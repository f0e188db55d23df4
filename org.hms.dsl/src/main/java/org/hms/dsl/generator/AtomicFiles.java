package org.hms.dsl.generator;

import java.io.File;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Writes a group of files so that a failure or a kill never leaves one cut short, nor old ones beside new ones. Each is
 * written and synced under a temporary name. When all are complete, the old files that differ are removed, and only then
 * are the new ones renamed into place. The group's first file is never absent.
 */
public final class AtomicFiles {
    private static final String PREFIX = ".hms-";
    private static final String SUFFIX = ".tmp";
    private static final Duration ABANDONED_AFTER = Duration.ofHours(1);

    /** One for each default output. */
    private static final int WRITERS = 3;

    private AtomicFiles() {}

    /** Writes the artifacts into a folder, which is made if need be, and returns their paths. An interrupt ends it. */
    public static List<Path> write(Path folder, List<Artifact> artifacts) throws IOException {
        return write(folder, artifacts, List.of());
    }

    /** The same, and removes the stale files before any new one appears. */
    static List<Path> write(Path folder, List<Artifact> artifacts, List<Path> stale) throws IOException {
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        removeAbandoned(folder);
        List<Staged> files = new ArrayList<>();
        for (Artifact artifact : artifacts) {
            Path target = folder.resolve(artifact.name());
            if (Files.isDirectory(target)) {
                throw new FileSystemException(target.toString(), null, "A folder of that name is in the way");
            }
            files.add(new Staged(artifact, target));
        }
        // Other threads make the text, so that an interrupt need not wait until they next write.
        ExecutorService writers = Executors.newFixedThreadPool(WRITERS, task -> {
            Thread thread = new Thread(task, "hms-output");
            thread.setDaemon(true);
            return thread;
        });
        try {
            List<Future<Boolean>> changes =
                    files.stream().map(file -> writers.submit(file::fill)).toList();
            List<Path> outdated = new ArrayList<>(stale);
            for (int i = 0; i < files.size(); i++) {
                if (await(changes.get(i)) && i > 0) {
                    outdated.add(files.get(i).target);
                }
            }
            for (Path file : outdated) {
                Files.deleteIfExists(file);
            }
            for (Staged file : files) {
                Files.move(file.temporary, file.target, StandardCopyOption.ATOMIC_MOVE);
            }
        } finally {
            writers.shutdownNow();
            for (Staged file : files) {
                file.abandon();
            }
        }
        return files.stream().map(file -> file.target).toList();
    }

    /**
     * Replaces what an existing file holds. A symbolic link to it stays a link, and it keeps its owner and permissions.
     *
     * @throws FileSystemException if it is read-only, or if its owner or a hard link would be lost
     */
    public static void replace(Path link, byte[] bytes) throws IOException {
        Path file = link.toRealPath();
        boolean unix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
        // Root may write to any file, so the permissions are asked too.
        if (!Files.isWritable(file)
                || unix
                        && !PosixFilePermissions.toString(Files.getPosixFilePermissions(file))
                                .contains("w")) {
            throw new FileSystemException(link.toString(), null, "It is read-only, so make it writable first");
        }
        if (unix && (Integer) Files.getAttribute(file, "unix:nlink") > 1) {
            throw new FileSystemException(
                    link.toString(), null, "It has a hard link, which would break, so make that a symbolic link first");
        }
        Path temporary = temporaryBeside(file);
        try {
            Files.copy(file, temporary, StandardCopyOption.COPY_ATTRIBUTES);
            if (unix
                    && !Files.readAttributes(file, "unix:uid,gid")
                            .equals(Files.readAttributes(temporary, "unix:uid,gid"))) {
                throw new FileSystemException(
                        link.toString(), null, "It would get another owner or group, so run this as its owner");
            }
            Files.write(temporary, bytes, StandardOpenOption.TRUNCATE_EXISTING, StandardOpenOption.SYNC);
            Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(temporary);
        }
    }

    private static Path temporaryBeside(Path target) {
        return target.resolveSibling(
                PREFIX + Long.toHexString(ThreadLocalRandom.current().nextLong()) + SUFFIX);
    }

    /** A file on its way to its place. */
    private static final class Staged {
        final Artifact artifact;
        final Path target;
        final Path temporary;
        private boolean abandoned;

        Staged(Artifact artifact, Path target) {
            this.artifact = artifact;
            this.target = target;
            this.temporary = temporaryBeside(target);
        }

        /** Returns whether it is to replace a file that differs. */
        boolean fill() throws IOException {
            try (FileChannel channel = create()) {
                artifact.writeTo(Channels.newOutputStream(channel));
                channel.force(false);
            }
            if (!Files.isRegularFile(target)) {
                return false;
            }
            if (target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(target));
            }
            return Files.size(temporary) != Files.size(target) || Files.mismatch(temporary, target) >= 0;
        }

        private synchronized FileChannel create() throws IOException {
            if (abandoned) {
                throw new InterruptedIOException();
            }
            return FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        }

        synchronized void abandon() throws IOException {
            abandoned = true;
            Files.deleteIfExists(temporary);
        }
    }

    /** Throws what the step threw. */
    private static <T> T await(Future<T> step) throws IOException {
        try {
            return step.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("Cancelled");
        } catch (ExecutionException wrapped) {
            if (wrapped.getCause() instanceof IOException cause) {
                throw cause;
            }
            if (wrapped.getCause() instanceof Error error) {
                throw error;
            }
            throw wrapped.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(wrapped);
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
