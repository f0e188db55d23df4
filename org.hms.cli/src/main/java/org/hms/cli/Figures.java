package org.hms.cli;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import org.hms.dsl.diagnostics.Words;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;

/** Numbers as a person reads them in a summary. */
final class Figures {
    private static final MathContext DIGITS = new MathContext(4);
    private static final List<String> PREFIXES = List.of("", "m", "u", "n", "p");

    private Figures() {}

    /** To four digits, with the prefix that keeps it at 1 or more: "12.35 mJ". */
    static String scaled(double value, String unit) {
        if (!Double.isFinite(value)) {
            return value + " " + unit;
        }
        BigDecimal number = new BigDecimal(value, DIGITS);
        int prefix = 0;
        while (number.signum() != 0 && number.abs().compareTo(BigDecimal.ONE) < 0 && prefix < PREFIXES.size() - 1) {
            number = number.scaleByPowerOfTen(3);
            prefix++;
        }
        return number.stripTrailingZeros().toPlainString() + " " + PREFIXES.get(prefix) + unit;
    }

    static String fixed(double value, int decimals) {
        return Double.isFinite(value)
                ? new BigDecimal(value)
                        .setScale(decimals, RoundingMode.HALF_EVEN)
                        .toPlainString()
                : Double.toString(value);
    }

    static String percent(double fraction, int decimals) {
        return fixed(100 * fraction, decimals) + "%";
    }

    /** A count, or its order of magnitude if it has more digits than anyone reads. */
    static String count(BigInteger count) {
        return count.bitLength() < Long.SIZE
                ? Words.count(count)
                : "about " + new BigDecimal(count, new MathContext(2));
    }

    static String time(Rational seconds) {
        return seconds.floor().bitLength() < Long.SIZE ? Quantities.time(seconds) : count(seconds.floor()) + " s";
    }
}
