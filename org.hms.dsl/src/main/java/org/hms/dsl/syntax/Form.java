package org.hms.dsl.syntax;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * How a keyword's phrase is written, such as {@code takes # on CLUSTER}. A {@code #} is a value, {@code "} a text,
 * {@code NAME} a new name, {@code TYPE} one of C, and any other word in capitals the name of such a {@link Block}. The phrase may end at each
 * {@code ?}, and what follows {@code ? ->} may also repeat. A bar stands
 * before another way to write it.
 */
public final class Form {
    public static final String NUMBER = "#";
    public static final String TEXT = "\"";
    public static final String NAME = "NAME";
    public static final String TYPE = "TYPE";
    public static final String ARROW = "->";

    private final List<String> parts;
    private final List<String> words;
    private final String phrase;
    private final @Nullable Form otherWay;

    /** The numbers of parts after which it may end. */
    private final NavigableSet<Integer> stops = new TreeSet<>();

    /**
     * How far some tokens follow a form.
     *
     * @param next the index of the first token that is no part of it
     * @param wanted the part that would come next; null if there is none
     * @param isWhole whether it may end here
     * @param numbers how many values it has begun
     */
    public record Match(int next, @Nullable String wanted, boolean isWhole, int numbers) {}

    Form(String ways) {
        String[] split = ways.split(" \\| ", 2);
        otherWay = split.length > 1 ? new Form(split[1]) : null;
        List<String> all = new ArrayList<>();
        for (String part : split[0].split(" ", -1)) {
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

    /** Follows tokens, which hold no comments, from the form's first word at an index, in the way that goes furthest. */
    public Match match(List<Token> tokens, int head) {
        return matches(tokens, head).get(0);
    }

    /** The same, for each of the ways that go furthest. */
    public List<Match> matches(List<Token> tokens, int head) {
        List<Match> all = new ArrayList<>();
        for (Form way = this; way != null; way = way.otherWay) {
            all.add(way.follow(tokens, head));
        }
        int furthest = all.stream().mapToInt(Match::next).max().orElseThrow();
        return all.stream().filter(match -> match.next() == furthest).distinct().toList();
    }

    private Match follow(List<Token> tokens, int head) {
        int next = head;
        int numbers = 0;
        int at = 0;
        while (at < parts.size() && next < tokens.size() && fits(tokens.get(next), parts.get(at))) {
            if (parts.get(at).equals(NUMBER)) {
                Match value = value(tokens, next, ++numbers);
                if (!value.isWhole()) {
                    return value;
                }
                next = value.next();
            } else {
                next++;
            }
            at++;
            if (at == parts.size() && parts.contains(ARROW)) {
                at = stops.first();
            }
        }
        return new Match(next, at < parts.size() ? parts.get(at) : null, stops.contains(at), numbers);
    }

    /** Follows one value. Where three or more stand side by side, as in a level, operators count only in brackets. */
    private Match value(List<Token> tokens, int start, int numbers) {
        boolean sideBySide = Collections.frequency(parts, NUMBER) > 2;
        int next = start;
        int depth = 0;
        while (true) {
            for (;
                    next < tokens.size()
                            && (tokens.get(next).is("(") || tokens.get(next).is("-"));
                    next++) {
                depth += tokens.get(next).is("(") ? 1 : 0;
            }
            if (next == tokens.size() || !fits(tokens.get(next), NUMBER)) {
                return new Match(next, NUMBER, false, numbers);
            }
            boolean isNumber = tokens.get(next++).kind() == Token.Kind.NUMBER;
            next += isNumber && next < tokens.size() && tokens.get(next).kind() == Token.Kind.WORD ? 1 : 0;
            for (; depth > 0 && next < tokens.size() && tokens.get(next).is(")"); next++) {
                depth--;
            }
            if (next == tokens.size() || !tokens.get(next).isOperator() || (sideBySide && depth == 0)) {
                return new Match(next, depth > 0 ? ")" : null, depth == 0, numbers);
            }
            next++;
        }
    }

    private static boolean fits(Token token, String part) {
        if (part.equals(NUMBER)) {
            return token.kind() == Token.Kind.NUMBER
                    || token.kind() == Token.Kind.WORD
                    || token.is("(")
                    || token.is("-");
        }
        if (part.equals(TEXT)) {
            return token.kind() == Token.Kind.TEXT;
        }
        return isName(part) ? token.kind() == Token.Kind.NAME : token.is(part);
    }
}
