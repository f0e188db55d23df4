package org.hms.importers.input;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.syntax.SourceText;
import org.jspecify.annotations.Nullable;

/**
 * One input file, with what reading it has to tell the user. A reader that does not carry something over as it stands must
 * choose: it is {@link #assumed} on the safe side, {@link #harmless}, or {@link #unresolved}.
 */
public final class Source {
    public static final int MAX_BYTES = 32 << 20;
    private static final int MAX_KINDS = 1000;
    private static final int LISTED_OF_A_KIND = 5;
    private static final int UNRESOLVED_OF_A_KIND = 50;
    private static final String OMITTED = "import-omitted";

    /** Warnings are of one kind if they differ only in these: quoted names, and words with digits. */
    private static final Pattern PARTICULARS = Pattern.compile("(?<!\\w)'[^']*'(, '[^']*')*|[\\w.,]*\\d[\\w.,]*");

    private final String name;
    private final byte[] bytes;
    private final Map<String, Set<Warning>> kinds = new LinkedHashMap<>();

    private @Nullable String text;
    private int lastLine = Integer.MAX_VALUE;

    public Source(String name, byte[] bytes) {
        this.name = name;
        this.bytes = bytes;
    }

    /** For text made from a folder or an archive, whose lines mean nothing to the user. */
    public static Source withoutLines(String name, byte[] bytes) {
        Source source = new Source(name, bytes);
        source.lastLine = 1;
        return source;
    }

    public String name() {
        return name;
    }

    public static Source read(Path path) throws ImportException {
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

    public byte[] bytes() {
        return bytes;
    }

    /** Returns the name without its folders. */
    public String fileName() {
        return name.substring(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
    }

    /** Returns the name without its folders and extension. */
    public String stem() {
        int dot = fileName().replaceFirst("\\.tar\\.\\w+$", ".tgz").lastIndexOf('.');
        return dot > 0 ? fileName().substring(0, dot) : fileName();
    }

    /** Returns the first few warnings of each kind, and for the rest of that kind one that counts them. */
    public List<Warning> warnings() {
        List<Warning> listed = new ArrayList<>();
        for (Set<Warning> kind : kinds.values()) {
            List<Warning> all = List.copyOf(kind);
            int most = all.get(0).isUnresolved() ? UNRESOLVED_OF_A_KIND : LISTED_OF_A_KIND;
            listed.addAll(all.subList(0, Math.min(all.size(), most)));
            if (all.size() > most) {
                Warning next = all.get(most);
                int more = all.size() - most - 1;
                String rest = " The same holds for " + Words.count(more) + " more, up to line "
                        + all.get(all.size() - 1).line() + ".";
                listed.add(new Warning(name, next.line(), next.code(), next.message() + (more > 0 ? rest : "")));
            }
        }
        return listed;
    }

    /** The file leaves something open, or says what the language cannot, and the model is no laxer than the file. */
    public void assumed(int line, String message) throws ImportException {
        warn(line, "import-assumed", message);
    }

    /** Something is left out that no table can break, such as a comment, a priority or a level. */
    public void harmless(int line, String message) throws ImportException {
        warn(line, OMITTED, message);
    }

    /** Something is left out or in doubt that could make a table unsafe. The model gets no table until the user acts. */
    public void unresolved(int line, String message) throws ImportException {
        warn(line, Codes.UNRESOLVED, message);
    }

    /** Reports a whole kind of thing that is left out, which is therefore always listed. */
    public void leftOutKind(boolean couldBeUnsafe, int line, String message) throws ImportException {
        warn(line, couldBeUnsafe ? Codes.UNRESOLVED : OMITTED, message, message);
    }

    /** Returns the content as text, in whatever encoding it was saved. */
    public String text() {
        if (text == null) {
            text = SourceText.decode(bytes).text();
        }
        return text;
    }

    public ImportException error(int line, String message) {
        return new ImportException(name, Math.min(lastLine, Math.max(1, line)), message);
    }

    /** Returns the error for a file of which nothing is left, with the first reason for that. */
    public ImportException nothingLeft(String message) {
        return warnings().stream()
                .filter(warning -> warning.isUnresolved() || warning.code().equals(OMITTED))
                .min(Comparator.comparing((Warning warning) -> !warning.isUnresolved())
                        .thenComparing(warning -> warning.line() == 1))
                .map(first -> error(first.line(), first.message() + " " + message))
                .orElseGet(() -> error(1, message));
    }

    private void warn(int line, String code, String message) throws ImportException {
        warn(line, code, message, PARTICULARS.matcher(message).replaceAll(""));
    }

    private void warn(int line, String code, String message, String kind) throws ImportException {
        kinds.computeIfAbsent(code + kind, key -> new LinkedHashSet<>())
                .add(new Warning(name, Math.min(lastLine, Math.max(1, line)), code, Foreign.oneLine(message)));
        if (kinds.size() > MAX_KINDS) {
            throw error(line, "Over 1,000 kinds of thing in this file cannot be used as they are. " + message);
        }
    }
}
