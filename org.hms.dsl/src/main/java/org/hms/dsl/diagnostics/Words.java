package org.hms.dsl.diagnostics;

import java.math.BigInteger;
import java.math.MathContext;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.hms.scheduler.model.Rational;

/** Pieces of messages. */
public final class Words {
    public static final String NAME_RULE = "A name has letters, digits and '_', and does not start with a digit.";

    private static final int LONGEST = 60;
    private static final int MOST_LISTED = 16;

    private Words() {}

    /** A user's text, short and with invisible characters spelled out, so that it is safe on a terminal. */
    public static String clip(String text) {
        return clip(text, LONGEST);
    }

    /** The same, with at most so many characters. */
    public static String clip(String text, int longest) {
        StringBuilder shown = new StringBuilder();
        text.codePoints().limit(longest).forEach(point -> {
            if (isInvisible(point)) {
                shown.append(String.format(Locale.ROOT, "U+%04X", point));
            } else {
                shown.appendCodePoint(point);
            }
        });
        return text.codePointCount(0, text.length()) > longest ? shown + "..." : shown.toString();
    }

    /** Whether a character would steer a terminal, or show as nothing. */
    public static boolean isInvisible(int point) {
        return switch (Character.getType(point)) {
            case Character.CONTROL,
                    Character.FORMAT,
                    Character.SURROGATE,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR -> true;
            default -> false;
        };
    }

    public static String quote(String text) {
        return "'" + clip(text) + "'";
    }

    /** "a, b or c". */
    public static String or(List<String> choices) {
        return list(choices, " or ");
    }

    /** "a, b and c". */
    public static String and(List<String> items) {
        return list(items, " and ");
    }

    private static String list(List<String> items, String conjunction) {
        if (items.size() < 2) {
            return String.join("", items);
        }
        int shown = Math.min(items.size() - 1, MOST_LISTED);
        String last = shown == items.size() - 1 ? items.get(shown) : items.size() - shown + " more";
        return String.join(", ", items.subList(0, shown)) + conjunction + last;
    }

    /** "12,345". */
    public static String count(long number) {
        return count(BigInteger.valueOf(number));
    }

    public static String count(BigInteger number) {
        StringBuilder digits = new StringBuilder(number.toString());
        for (int at = digits.length() - 3; at > (number.signum() < 0 ? 1 : 0); at -= 3) {
            digits.insert(at, ',');
        }
        return digits.toString();
    }

    /** "1 job", "2 jobs". */
    public static String count(long number, String noun) {
        return count(number) + " " + noun + (number == 1 ? "" : "s");
    }

    /** A number to four significant digits. */
    public static String number(Rational value) {
        return value.toDecimal(new MathContext(4)).toPlainString();
    }

    /** The choice that is most like the word, if one is near enough to be what was meant. */
    public static Optional<String> closest(String word, Collection<String> choices) {
        String best = null;
        int bestDistance = Math.min(2, word.length() / 3) + 1;
        for (String choice : choices) {
            if (Math.abs(choice.length() - word.length()) < bestDistance && !choice.equals(word)) {
                int distance = distance(word.toLowerCase(Locale.ROOT), choice.toLowerCase(Locale.ROOT));
                if (distance < bestDistance) {
                    best = choice;
                    bestDistance = distance;
                }
            }
        }
        return Optional.ofNullable(best);
    }

    /** Edits between two words, a swap of neighbours counting as one. */
    private static int distance(String from, String to) {
        if (Math.max(from.length(), to.length()) > LONGEST) {
            return Integer.MAX_VALUE;
        }
        int[][] edits = new int[from.length() + 1][to.length() + 1];
        for (int i = 0; i <= from.length(); i++) {
            for (int j = 0; j <= to.length(); j++) {
                if (i == 0 || j == 0) {
                    edits[i][j] = i + j;
                    continue;
                }
                int change = edits[i - 1][j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                edits[i][j] = Math.min(change, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
                if (i > 1
                        && j > 1
                        && from.charAt(i - 1) == to.charAt(j - 2)
                        && from.charAt(i - 2) == to.charAt(j - 1)) {
                    edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
                }
            }
        }
        return edits[from.length()][to.length()];
    }
}
