package org.hms.dsl.ide.lsp;

import java.io.File;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** File URIs as clients really spell them, and the one name of each file however it is reached. */
final class FileUris {
    private static final Pattern LOCAL = Pattern.compile("(?is)file:(?://(?:localhost)?(?=/))?(/.*)");
    private static final Pattern ESCAPE = Pattern.compile("%(?![0-9A-Fa-f]{2})|\\+");

    private FileUris() {}

    /** Clients differ in what they escape, so anything but an escape counts as part of the path. */
    static Optional<Path> path(String uri) {
        Matcher local = LOCAL.matcher(uri);
        if (!local.matches()) {
            return Optional.empty();
        }
        String escaped =
                ESCAPE.matcher(local.group(1)).replaceAll(found -> found.group().equals("+") ? "%2B" : "%25");
        try {
            // File takes the slash off "/C:/" on Windows, which Path does not.
            return Optional.of(new File(URLDecoder.decode(escaped, StandardCharsets.UTF_8))
                    .toPath()
                    .normalize());
        } catch (InvalidPathException e) {
            return Optional.empty();
        }
    }

    /** The same for all spellings of a file and all links to it. Any other URI stands for itself. */
    static String identity(String uri) {
        return path(uri).map(FileUris::identity).orElse(uri);
    }

    static String identity(Path file) {
        return real(file).toUri().toString();
    }

    /** The identity of the folder in which a file is listed, which for a link is not that of its target. */
    static String folder(Path file) {
        String uri = identity(Objects.requireNonNullElse(file.getParent(), file));
        return uri.endsWith("/") ? uri : uri + "/";
    }

    /** Resolves the links in as much of a path as exists, since an open file may not be saved yet. */
    static Path real(Path file) {
        try {
            return file.toRealPath();
        } catch (IOException e) {
            Path parent = file.getParent();
            return parent == null ? file : real(parent).resolve(file.getFileName());
        }
    }
}
