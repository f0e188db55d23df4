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
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        removeAbandoned(folder);
        Map<Path, Bytes> files = new LinkedHashMap<>();
        artifacts.forEach(artifact -> files.put(folder.resolve(artifact.name()), artifact::writeTo));
        write(files);
        return List.copyOf(files.keySet());
    }

    /** Replaces what an existing file holds. A link to it stays a link, and it keeps its permissions. */
    public static void replace(Path file, byte[] bytes) throws IOException {
        write(Map.of(file.toRealPath(), out -> out.write(bytes)));
    }

    private static void write(Map<Path, Bytes> files) throws IOException {
        Map<Path, Path> targets = new LinkedHashMap<>();
        try {
            for (Map.Entry<Path, Bytes> file : files.entrySet()) {
                Path target = file.getKey();
                if (Files.isDirectory(target)) {
                    throw new FileSystemException(target.toString(), null, "A folder of that name is in the way");
                }
                long unique = ThreadLocalRandom.current().nextLong();
                Path temporary = target.resolveSibling(PREFIX + Long.toHexString(unique) + SUFFIX);
                targets.put(temporary, target);
                stage(temporary, target, file.getValue());
            }
            for (Map.Entry<Path, Path> staged : targets.entrySet()) {
                Files.move(staged.getKey(), staged.getValue(), StandardCopyOption.ATOMIC_MOVE);
            }
        } finally {
            for (Path temporary : targets.keySet()) {
                Files.deleteIfExists(temporary);
            }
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
