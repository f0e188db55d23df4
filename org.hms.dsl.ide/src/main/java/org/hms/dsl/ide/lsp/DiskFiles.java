package org.hms.dsl.ide.lsp;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.hms.dsl.syntax.Limits;
import org.hms.dsl.syntax.SourceText;
import org.jspecify.annotations.Nullable;

/** Finds the .hms files that open files may refer to. It reads a file again only when it has changed. */
final class DiskFiles {
    private static final Set<String> SKIPPED = Set.of("target", "build", "node_modules", "src-gen");
    private static final int MAX_DEPTH = 12;
    private static final int MAX_VISITS = 50_000;
    private static final long MAX_BYTES = 32 << 20;

    /**
     * A file on disk.
     *
     * @param uri the first path by which it was reached, which is how the client knows it
     * @param folders those that list it, or a link to it
     */
    record Saved(String uri, Set<String> folders, FileTime time, long size, String text) {}

    private Map<String, Saved> known = new HashMap<>();

    /** The files anywhere below the roots and beside the open files, by {@link FileUris#identity}. */
    Map<String, Saved> scan(Collection<String> open, Collection<String> roots) {
        Scan scan = new Scan();
        roots.stream().flatMap(uri -> FileUris.path(uri).stream()).forEach(root -> scan.walk(root, MAX_DEPTH));
        open.stream()
                .flatMap(uri -> FileUris.path(uri).stream())
                .flatMap(file -> Stream.of(file.getParent(), FileUris.real(file).getParent()))
                .filter(Objects::nonNull)
                .distinct()
                .forEach(folder -> scan.walk(folder, 1));
        known = scan.found;
        return known;
    }

    /** A file's URI by the way that the last scan reached it. */
    String uri(String identity) {
        Saved saved = known.get(identity);
        return saved == null ? identity : saved.uri();
    }

    private final class Scan extends SimpleFileVisitor<Path> {
        private final Map<String, Saved> found = new HashMap<>();
        private final Set<Path> entered = new HashSet<>();
        private Path start = Path.of("");
        private int visits;
        private long bytes;

        void walk(Path folder, int depth) {
            start = folder;
            visits = 0;
            entered.clear();
            try {
                Files.walkFileTree(folder, Set.of(FileVisitOption.FOLLOW_LINKS), depth, this);
            } catch (IOException e) {
                System.err.println("hms lsp: " + folder + " cannot be searched: " + e.getMessage());
            }
        }

        @Override
        public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
            String name = String.valueOf(folder.getFileName());
            boolean skipped = !folder.equals(start) && (name.startsWith(".") || SKIPPED.contains(name));
            return skipped || !entered.add(FileUris.real(folder))
                    ? FileVisitResult.SKIP_SUBTREE
                    : FileVisitResult.CONTINUE;
        }

        @Override
        public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            if (file.toString().endsWith(".hms") && attributes.isRegularFile()) {
                Saved saved = found.computeIfAbsent(
                        FileUris.identity(file), identity -> read(file, attributes, known.get(identity)));
                if (saved != null) {
                    saved.folders().add(FileUris.folder(file));
                }
            }
            return ++visits < MAX_VISITS && bytes < MAX_BYTES ? FileVisitResult.CONTINUE : FileVisitResult.TERMINATE;
        }

        @Override
        public FileVisitResult visitFileFailed(Path file, IOException e) {
            return FileVisitResult.CONTINUE;
        }

        private @Nullable Saved read(Path file, BasicFileAttributes attributes, @Nullable Saved earlier) {
            FileTime time = attributes.lastModifiedTime();
            long size = attributes.size();
            try (InputStream in = Files.newInputStream(file)) {
                Optional<String> text = earlier != null && earlier.time().equals(time) && earlier.size() == size
                        ? Optional.of(earlier.text())
                        : SourceText.read(in, Limits.FILE_BYTES).map(SourceText::text);
                bytes += text.isPresent() ? size : 0;
                return text.map(read -> new Saved(file.toUri().toString(), new HashSet<>(), time, size, read))
                        .orElse(null);
            } catch (IOException e) {
                return null;
            }
        }
    }
}
