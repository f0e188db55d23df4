package org.hms.dsl.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.hms.scheduler.model.Slice;

/** Writes rounded figures for people to read, alike in every locale. */
public final class Figures {
    private static final String[] PREFIXES = {"p", "n", "µ", "m", "", "k", "M", "G"};
    private static final int UNPREFIXED = 4;

    private Figures() {}

    /** Four significant digits with a metric prefix, such as {@code 12.35 mW}. */
    public static String si(double value, String unit) {
        if (value == 0 || !Double.isFinite(value)) {
            return number(value) + " " + unit;
        }
        BigDecimal rounded = new BigDecimal(value, new MathContext(4));
        int step = Math.floorDiv(rounded.precision() - rounded.scale() - 1, 3);
        step = Math.max(-UNPREFIXED, Math.min(PREFIXES.length - 1 - UNPREFIXED, step));
        return plain(rounded.movePointLeft(3 * step)) + " " + PREFIXES[step + UNPREFIXED] + unit;
    }

    /** "400 MHz to 1 GHz", or one value if both ends read alike. */
    static String span(double low, double high, String unit) {
        return si(low, unit).equals(si(high, unit)) ? si(low, unit) : si(low, unit) + " to " + si(high, unit);
    }

    /** From the lowest frequency of some slices to the highest. */
    static String frequencies(List<Slice> slices) {
        DoubleSummaryStatistics hertz = slices.stream()
                .mapToDouble(slice -> slice.frequency().toDouble())
                .summaryStatistics();
        return span(hertz.getMin(), hertz.getMax(), "Hz");
    }

    /** Four significant digits. */
    public static String number(double value) {
        return Double.isFinite(value) ? plain(new BigDecimal(value, new MathContext(4))) : "∞";
    }

    /** A share as a percentage with one decimal. */
    public static String percent(double share) {
        return fixed(100 * share, 1) + "%";
    }

    /** A whole number with commas between thousands. */
    public static String count(Number value) {
        StringBuilder digits = new StringBuilder(value.toString());
        for (int i = digits.length() - 3; i > 0; i -= 3) {
            digits.insert(i, ',');
        }
        return digits.toString();
    }

    static String fixed(double value, int decimals) {
        return Double.isFinite(value)
                ? new BigDecimal(value)
                        .setScale(decimals, RoundingMode.HALF_EVEN)
                        .toPlainString()
                : "0";
    }

    private static String plain(BigDecimal value) {
        return value.stripTrailingZeros().toPlainString();
    }
}
