package org.hms.importers.table;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.hms.importers.input.Quantity;
import org.hms.importers.input.Unit;
import org.hms.importers.input.Unit.Dimension;
import org.jspecify.annotations.Nullable;

/**
 * A table's column.
 *
 * @param index its position, from 0
 * @param heading the heading as written
 * @param key the heading in lower case, without unit, brackets, spaces and punctuation
 * @param unit the unit in the heading
 * @param frequency the one at which the values hold, as in "WCET at 96 MHz"
 * @param remark text in brackets that is neither a unit nor part of a column's name, as in "Period (min)"
 */
record Column(
        int index,
        String heading,
        String key,
        @Nullable Unit unit,
        @Nullable Quantity frequency,
        String remark) {
    private static final Pattern BRACKETS = Pattern.compile("[(\\[]([^()\\[\\]]*)[)\\]]");
    private static final Pattern AT = Pattern.compile("(?i)(?:@|\\bat\\b) ?(\\d{1,9}(?:\\.\\d{1,9})?) ?([kmg]hz)");
    private static final Pattern WORST = Pattern.compile("max|maximum|worst|case|wc");
    private static final Pattern LESSER =
            Pattern.compile("bcet|acet|best|min|minimum|avg|average|mean|median|typ|typical");
    private static final Pattern USUAL = Pattern.compile("acet|avg|average|mean|typ|typical");
    private static final int MAX_LENGTH = 200;
    private static final int LONGEST_HEADING = 5;
    private static final Pattern OTHER_FIGURE = Pattern.compile(
            "bcet|wcrt|acet|best|min|minimum|avg|average|mean|median|typ|typical|response|abs|absolute|miss|missed|misses|met|jitter|ratio|idle|leakage|static|total");

    private static final Pattern SCALE =
            Pattern.compile("(?i)%|percent|[x×*]\\d.*|\\d[\\d.,^e]+[x×]?|[\\d.,]+([mµμun]?s|[kmg]?hz|[mµμu]?w)"
                    + "|(k|m|g|kilo|mega|giga|thousands?|millions?|billions?)(of)?(cycles)?");

    /** Starts the key of a heading that only contains a known word. */
    private static final String GUESS = "~";

    static Column parse(int index, String heading) {
        String text = heading.substring(0, Math.min(heading.length(), MAX_LENGTH));
        Matcher at = AT.matcher(text);
        Quantity frequency = at.find() ? Unit.parse(at.group(2)).orElseThrow().of(new BigDecimal(at.group(1))) : null;
        text = at.replaceAll("");
        Unit unit = null;
        List<String> remarks = new ArrayList<>();
        Matcher brackets = BRACKETS.matcher(text);
        while (brackets.find()) {
            String inside = brackets.group(1).strip().replaceFirst("^in ", "").replace(" ", "");
            if (Unit.parse(inside).isPresent()) {
                unit = Unit.parse(inside).orElseThrow();
            } else if (inside.equals("A") && text.matches("(?is).*current.*")) {
                unit = Unit.A;
            } else {
                remarks.add(inside);
            }
        }
        List<String> words = words(brackets.replaceAll(" "));
        if (unit == null && words.size() > 1 && !isKnown(String.join("", words))) {
            unit = Unit.parse(words.get(words.size() - 1)).orElse(null);
            if (unit != null) {
                words.remove(words.size() - 1);
                words.remove("in");
            }
        }
        if (words.size() > 1 && words.get(0).equals("task") && !isKnown(String.join("", words))) {
            words.remove(0);
        }
        String key = String.join("", words);
        if (unit == null && key.matches(".+[mun]s") && isKnown(key.substring(0, key.length() - 2))) {
            unit = Unit.parse(key.substring(key.length() - 2)).orElse(null);
            key = key.substring(0, key.length() - 2);
        }
        if (key.equals("cycle") && unit != null && unit.dimension == Dimension.TIME) {
            key = "cycletime";
        }
        String remark = "";
        for (String inside : remarks) {
            String word = String.join("", words(inside));
            if (!word.isEmpty() && isKnown(word + key)) {
                key = word + key; // As in "Deadline (absolute)".
            } else if (!isKnown(word)) {
                remark = (remark + " " + inside).strip();
            }
        }
        if ((unit == null
                        ? !key.matches("typ|mean|avg|average")
                        : unit.dimension == Dimension.TIME || unit == Unit.CYCLES)
                && isLesserExecutionTime(text)
                && words(text).stream().anyMatch(USUAL.asMatchPredicate())) {
            return new Column(index, heading, "typical", unit, frequency, "");
        }
        if (!isKnown(key)) {
            key = worstCase(words, unit).orElse(key);
        }
        if (!isKnown(key)
                && unit != null
                && unit.dimension == Dimension.CURRENT
                && words.stream().noneMatch(OTHER_FIGURE.asMatchPredicate())) {
            key = GUESS + "current";
        }
        if (!isKnown(key)) {
            Optional<Unit> alone = Unit.parse(key).filter(found -> found.dimension != Dimension.TIME);
            unit = unit == null ? alone.orElse(null) : unit;
            key = alone.map(found -> found.dimension.name().toLowerCase(Locale.ROOT))
                    .orElse(likely(words, key));
        }
        return new Column(index, heading, key, unit, frequency, remark);
    }

    /** The key of a heading such as "Duration max", "Cycles, worst case" or "max/us". */
    private static Optional<String> worstCase(List<String> words, @Nullable Unit unit) {
        String rest = words.stream().filter(WORST.asMatchPredicate().negate()).collect(Collectors.joining());
        if (words.stream().noneMatch(WORST.asMatchPredicate())) {
            return Optional.empty();
        }
        if (Role.CYCLES.headings.contains(rest)) {
            return Optional.of("worstcasecycles");
        }
        boolean timed = rest.equals("time") || (rest.isEmpty() && unit != null && unit.dimension == Dimension.TIME);
        return timed || Role.WCET.headings.contains(rest) ? Optional.of("maxtime") : Optional.empty();
    }

    /** What a longer heading probably means, as in "Period T" or "Measured WCET". */
    private static String likely(List<String> words, String key) {
        if (words.size() > LONGEST_HEADING || words.stream().anyMatch(OTHER_FIGURE.asMatchPredicate())) {
            return key;
        }
        List<String> found =
                words.stream().filter(word -> isKnown(GUESS + word)).distinct().toList();
        return found.size() == 1 ? GUESS + found.get(0) : key;
    }

    private static List<String> words(String text) {
        String plain = Normalizer.normalize(text, Normalizer.Form.NFKD)
                .toLowerCase(Locale.ROOT)
                .replace('μ', 'u')
                .replaceAll("\\p{M}", "");
        List<String> words = new ArrayList<>(List.of(plain.split("[^\\p{L}\\p{N}]+", -1)));
        words.removeIf(String::isEmpty);
        return words;
    }

    private static boolean isKnown(String key) {
        return Arrays.stream(Role.values()).anyMatch(role -> role.headings.contains(key));
    }

    boolean isKnown() {
        return isKnown(key);
    }

    /** Whether the user should be told what the column is taken for. A P may well be a priority. */
    boolean isGuess() {
        return key.startsWith(GUESS) || key.equals("p") || !remark.isEmpty();
    }

    /** Whether a remark, such as "typical", tells that the column holds no worst case. */
    boolean isOtherFigure() {
        return remark.matches("(?i).*(best|bcet|wcrt|av[eg]|mean|response).*")
                || words(remark).stream().anyMatch(OTHER_FIGURE.asMatchPredicate());
    }

    /** Whether it holds a best or an average execution time, which the worst case covers. */
    static boolean isLesserExecutionTime(String heading) {
        List<String> all = words(BRACKETS.matcher(heading).replaceAll(" $1 "));
        String rest = all.stream()
                .filter(word -> !LESSER.matcher(word).matches()
                        && !word.matches("case|in|task")
                        && Unit.parse(word).isEmpty())
                .collect(Collectors.joining());
        return all.stream().anyMatch(LESSER.asMatchPredicate())
                && (rest.matches("|time|cycles") || Role.WCET.headings.contains(rest));
    }

    /** Whether a remark, such as "millions" or "%", tells that the numbers are not to be read as they stand. */
    boolean isScaled() {
        return Arrays.stream(remark.split(" ", -1)).anyMatch(SCALE.asMatchPredicate());
    }

    boolean canBe(Role role) {
        return role.headings.contains(key);
    }

    Column withUnit(Unit other) {
        return new Column(index, heading, key, other, frequency, remark);
    }
}
