package org.hms.importers;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.Set;
import org.hms.importers.ImportResult.Warning;

/** One input file, with the warnings that reading it has raised. */
final class Source {
    static final int MAX_BYTES = 32 << 20;
    private static final int MAX_WARNINGS = 1000;

    private final String name;
    private final byte[] bytes;
    private final Set<Warning> warnings = new LinkedHashSet<>();

    Source(String name, byte[] bytes) {
        this.name = name;
        this.bytes = bytes;
    }

    static Source read(Path path) throws ImportException {
        String name = path.toString();
        try (InputStream in = Files.newInputStream(path)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new ImportException(name, 1, "The file is over the limit of 32 MiB. Split it.");
            }
            return new Source(name, bytes);
        } catch (NoSuchFileException e) {
            throw new ImportException(name, 1, "There is no such file. Check the path.");
        } catch (AccessDeniedException e) {
            throw new ImportException(name, 1, "The file may not be read. Check its permissions.");
        } catch (IOException e) {
            throw new ImportException(name, 1, "The file cannot be read: " + e.getMessage() + ".");
        }
    }

    byte[] bytes() {
        return bytes;
    }

    /** Returns the name without its folders. */
    String fileName() {
        return name.substring(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
    }

    /** Returns the name without its folders and extension. */
    String stem() {
        int dot = fileName().lastIndexOf('.');
        return dot > 0 ? fileName().substring(0, dot) : fileName();
    }

    Set<Warning> warnings() {
        return warnings;
    }

    void assumed(int line, String message) throws ImportException {
        warn(line, "import-assumed", message);
    }

    void omitted(int line, String message) throws ImportException {
        warn(line, "import-omitted", message);
    }

    ImportException error(int line, String message) {
        return new ImportException(name, Math.max(1, line), message);
    }

    /** Returns the error for a file of which nothing is left, with the first reason for that. */
    ImportException nothingLeft(String message) {
        return warnings.stream()
                .filter(warning -> warning.code().equals("import-omitted"))
                .findFirst()
                .map(first -> error(first.line(), first.message() + " " + message))
                .orElseGet(() -> error(1, message));
    }

    private void warn(int line, String code, String message) throws ImportException {
        if (warnings.size() >= MAX_WARNINGS) {
            throw error(line, "Over 1,000 parts of this file cannot be used as they are. " + message);
        }
        warnings.add(new Warning(name, Math.max(1, line), code, Foreign.oneLine(message)));
    }
}
