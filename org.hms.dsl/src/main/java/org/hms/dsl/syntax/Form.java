package org.hms.dsl.syntax;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * How a keyword's phrase is written, such as {@code takes # on CLUSTER}. A {@code #} is a number with its unit, {@code "} a text,
 * {@code NAME} a new name, and any other word in capitals the name of such a {@link Block}. The phrase may end at each
 * {@code ?}, and what follows {@code ? ->} may also repeat.
 */
public final class Form {
    public static final String NUMBER = "#";
    public static final String TEXT = "\"";
    public static final String NAME = "NAME";
    public static final String ARROW = "->";

    private final List<String> parts;
    private final List<String> words;
    private final String phrase;

    /** The numbers of parts after which it may end. */
    private final NavigableSet<Integer> stops = new TreeSet<>();

    /**
     * How far some tokens follow a form.
     *
     * @param next the index of the first token that is no part of it
     * @param wanted the part that would come next; null if there is none
     * @param isWhole whether it may end here
     * @param numbers how many numbers it has so far
     */
    public record Match(int next, @Nullable String wanted, boolean isWhole, int numbers) {}

    Form(String text) {
        List<String> all = new ArrayList<>();
        for (String part : text.split(" ", -1)) {
            if (part.equals("?")) {
                stops.add(all.size());
            } else {
                all.add(part);
            }
        }
        stops.add(all.size());
        parts = List.copyOf(all);
        words = parts.subList(0, parts.size() > 1 && isWord(parts.get(1)) ? 2 : 1);
        phrase = String.join(" ", words);
    }

    public static boolean isWord(String part) {
        return Character.isLowerCase(part.charAt(0));
    }

    /** Whether a part is a name, new or not. */
    public static boolean isName(String part) {
        return Character.isUpperCase(part.charAt(0));
    }

    public List<String> parts() {
        return parts;
    }

    /** How many numbers it needs. */
    public int requiredNumbers() {
        return Collections.frequency(parts.subList(0, stops.first()), NUMBER);
    }

    /** The one or two words with which it starts. */
    public List<String> words() {
        return words;
    }

    String phrase() {
        return phrase;
    }

    /** Follows tokens, which hold no comments, from the form's first word at an index. */
    public Match match(List<Token> tokens, int head) {
        int next = head;
        int numbers = 0;
        int at = 0;
        while (at < parts.size() && next < tokens.size() && fits(tokens.get(next), parts.get(at))) {
            next++;
            if (parts.get(at).equals(NUMBER)) {
                numbers++;
                next += next < tokens.size() && tokens.get(next).kind() == Token.Kind.WORD ? 1 : 0;
            }
            at++;
            if (at == parts.size() && parts.contains(ARROW)) {
                at = stops.first();
            }
        }
        return new Match(next, at < parts.size() ? parts.get(at) : null, stops.contains(at), numbers);
    }

    private static boolean fits(Token token, String part) {
        if (part.equals(NUMBER)) {
            return token.kind() == Token.Kind.NUMBER;
        }
        if (part.equals(TEXT)) {
            return token.kind() == Token.Kind.TEXT;
        }
        return isName(part) ? token.kind() == Token.Kind.NAME : token.is(part);
    }
}
