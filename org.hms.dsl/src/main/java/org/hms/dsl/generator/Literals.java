package org.hms.dsl.generator;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.regex.Pattern;
import org.hms.scheduler.model.Rational;

/** Numbers and strings as JSON and CSV have them, the same in every locale and on every Java version. */
public final class Literals {
    private static final MathContext ENERGY_DIGITS = new MathContext(12);
    private static final long NANOSECONDS_PER_SECOND = 1_000_000_000L;

    private Literals() {}

    /** Exact if the value has a finite decimal, as every tick and frequency has. */
    public static String decimal(Rational value) {
        return value.isInteger()
                ? value.numerator().toString()
                : value.toExactDecimal()
                        .orElseGet(() -> value.toDecimal(MathContext.DECIMAL128))
                        .toPlainString();
    }

    /** To twelve digits. */
    public static String decimal(double value) {
        return new BigDecimal(value, ENERGY_DIGITS).stripTrailingZeros().toPlainString();
    }

    /** To twelve digits, and no more than the value, so that a lower bound stays one. */
    static String decimalBelow(double value) {
        MathContext down = new MathContext(ENERGY_DIGITS.getPrecision(), RoundingMode.FLOOR);
        return new BigDecimal(value, down).stripTrailingZeros().toPlainString();
    }

    public static String nanoseconds(Rational seconds) {
        return decimal(seconds.times(NANOSECONDS_PER_SECOND));
    }

    /** A JSON string, with its quotes. */
    static String json(String text) {
        StringBuilder quoted = new StringBuilder("\"");
        for (char c : text.toCharArray()) {
            if (c < ' ') {
                quoted.append(String.format(Locale.ROOT, "\\u%04x", (int) c));
            } else {
                quoted.append(c == '"' || c == '\\' ? "\\" : "").append(c);
            }
        }
        return quoted.append('"').toString();
    }

    /**
     * A CSV field that a spreadsheet keeps as text. What it would take for a formula, a number, a date or a truth
     * value gets a leading apostrophe.
     */
    public static String csv(String text) {
        String kept = Lookalikes.PATTERN.matcher(text).matches() ? "'" + text : text;
        boolean plain = kept.chars().noneMatch(c -> c == ',' || c == ';' || c == '"' || c < ' ');
        return plain ? kept : '"' + kept.replace("\"", "\"\"") + '"';
    }

    private static final class Lookalikes {
        static final Pattern PATTERN = Pattern.compile(
                "(?is)[-=+@'.\\s0-9].*|true|false|(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?"
                        + "|sep(t|tember)?|oct(ober)?|nov(ember)?|dec(ember)?)[0-9]{1,4}");
    }
}
