package org.hms.dsl.ide.lsp;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.hms.dsl.syntax.Limits;
import org.hms.dsl.syntax.SourceText;
import org.jspecify.annotations.Nullable;

/** Finds the .hms files that open files may refer to. It reads a file again only when it has changed. */
final class DiskFiles {
    private static final Set<String> SKIPPED = Set.of("target", "build", "node_modules", "src-gen");
    private static final int MAX_DEPTH = 12;
    private static final int MAX_VISITS = 50_000;
    private static final long MAX_BYTES = 32 << 20;

    private record Saved(FileTime time, long size, String text) {}

    private Map<String, Saved> known = new HashMap<>();

    /** One spelling for each file, since clients escape URIs in different ways. */
    static String normalise(String uri) {
        return path(uri).map(path -> path.toUri().toString()).orElse(uri);
    }

    static Optional<Path> path(String uri) {
        try {
            return uri.startsWith("file:")
                    ? Optional.of(Path.of(URI.create(uri.replace(" ", "%20").replaceFirst("^file:///", "file:/")))
                            .normalize())
                    : Optional.empty();
        } catch (IllegalArgumentException | FileSystemNotFoundException e) {
            return Optional.empty();
        }
    }

    /** The texts beside the open files and anywhere below the roots, by URI. */
    Map<String, String> scan(Collection<String> open, Collection<String> roots) {
        Scan scan = new Scan();
        open.stream()
                .flatMap(uri -> path(uri).map(Path::getParent).stream())
                .distinct()
                .forEach(folder -> scan.walk(folder, 1));
        roots.stream().flatMap(uri -> path(uri).stream()).forEach(root -> scan.walk(root, MAX_DEPTH));
        known = scan.found;
        Map<String, String> texts = new HashMap<>();
        known.forEach((uri, saved) -> texts.put(uri, saved.text()));
        return texts;
    }

    private final class Scan extends SimpleFileVisitor<Path> {
        private final Map<String, Saved> found = new HashMap<>();
        private Path start = Path.of("");
        private int visits;
        private long bytes;

        void walk(Path folder, int depth) {
            start = folder;
            visits = 0;
            try {
                Files.walkFileTree(folder.resolve("."), Set.of(), depth, this);
            } catch (IOException e) {
                System.err.println("hms lsp: " + folder + " cannot be searched: " + e.getMessage());
            }
        }

        @Override
        public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
            String name = String.valueOf(folder.getFileName());
            boolean skipped = !folder.normalize().equals(start) && (name.startsWith(".") || SKIPPED.contains(name));
            return skipped ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
        }

        @Override
        public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            if (file.toString().endsWith(".hms") && Files.isRegularFile(file)) {
                String uri = file.normalize().toUri().toString();
                if (!found.containsKey(uri)) {
                    read(file, known.get(uri)).ifPresent(saved -> {
                        found.put(uri, saved);
                        bytes += saved.size();
                    });
                }
            }
            return ++visits < MAX_VISITS && bytes < MAX_BYTES ? FileVisitResult.CONTINUE : FileVisitResult.TERMINATE;
        }

        @Override
        public FileVisitResult visitFileFailed(Path file, IOException e) {
            return FileVisitResult.CONTINUE;
        }

        private Optional<Saved> read(Path file, @Nullable Saved earlier) {
            try (InputStream in = Files.newInputStream(file)) {
                FileTime time = Files.getLastModifiedTime(file);
                long size = Files.size(file);
                if (earlier != null && earlier.time().equals(time) && earlier.size() == size) {
                    return Optional.of(earlier);
                }
                return SourceText.read(in, Limits.FILE_BYTES).map(source -> new Saved(time, size, source.text()));
            } catch (IOException e) {
                return Optional.empty();
            }
        }
    }
}
