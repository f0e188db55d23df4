package org.hms.importers.input;

import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Makes text from other tools' files safe in a message or a line comment. */
public final class Foreign {
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{C}\\p{Zl}\\p{Zp}\\uFFFD]+");
    private static final int MAX_LENGTH = 60;
    private static final int MAX_LISTED = 8;

    private Foreign() {}

    public static String oneLine(String text) {
        return UNPRINTABLE.matcher(text).replaceAll(" ").strip();
    }

    public static String quote(String text) {
        String shown = text.length() > MAX_LENGTH ? text.substring(0, MAX_LENGTH) + "..." : text;
        return "'" + oneLine(shown) + "'";
    }

    public static String quote(Collection<String> texts) {
        List<String> distinct = texts.stream().distinct().toList();
        String shown = distinct.stream().limit(MAX_LISTED).map(Foreign::quote).collect(Collectors.joining(", "));
        int more = distinct.size() - MAX_LISTED;
        return more > 0 ? shown + " and " + more + " more" : shown;
    }
}
