package org.hms.dsl.generator;

import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Names as C identifiers and strings. Distinct names give distinct identifiers, and no identifier holds or ends in a
 * second underscore in a row, so that {@code __} can join two of them unambiguously.
 */
public final class CNames {
    private static final Pattern ESCAPE = Pattern.compile("_x[0-9A-F]{4}");

    private CNames() {}

    /** ASCII letters, digits and single underscores between them stay; any other character becomes {@code _x00E9}. */
    public static String identifier(String name) {
        StringBuilder identifier = new StringBuilder();
        for (int i = 0; i < name.length(); i++) {
            char c = name.charAt(i);
            boolean joins = c == '_'
                    && i > 0
                    && i + 1 < name.length()
                    && isPlain(name.charAt(i + 1))
                    && !ESCAPE.matcher(name).region(i, name.length()).lookingAt();
            identifier.append(isPlain(c) || joins ? String.valueOf(c) : String.format(Locale.ROOT, "_x%04X", (int) c));
        }
        return identifier.toString();
    }

    /** A string literal in ASCII that holds the name's UTF-8. */
    static String string(String name) {
        StringBuilder literal = new StringBuilder("\"");
        for (byte b : name.getBytes(StandardCharsets.UTF_8)) {
            char c = (char) (b & 0xFF);
            literal.append(isPlain(c) || c == '_' ? String.valueOf(c) : String.format(Locale.ROOT, "\\%03o", (int) c));
        }
        return literal.append('"').toString();
    }

    private static boolean isPlain(char c) {
        return c < 0x80 && Character.isLetterOrDigit(c);
    }
}
