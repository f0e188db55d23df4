package org.hms.cli.console;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import org.hms.dsl.diagnostics.Words;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;

/** Numbers as a person reads them in a summary. */
public final class Figures {
    private Figures() {}

    /** As the report writes it, but in ASCII: "12.35 uJ". */
    public static String scaled(double value, String unit) {
        return org.hms.dsl.report.Figures.si(value, unit).replace('\u00B5', 'u');
    }

    public static String fixed(double value, int decimals) {
        return Double.isFinite(value)
                ? new BigDecimal(value)
                        .setScale(decimals, RoundingMode.HALF_EVEN)
                        .toPlainString()
                : Double.toString(value);
    }

    public static String percent(double fraction, int decimals) {
        return fixed(100 * fraction, decimals) + "%";
    }

    /** A count, or its order of magnitude if it has more digits than anyone reads. */
    public static String count(BigInteger count) {
        return count.bitLength() < Long.SIZE
                ? Words.count(count)
                : "about " + new BigDecimal(count, new MathContext(2));
    }

    public static String time(Rational seconds) {
        return seconds.floor().bitLength() < Long.SIZE ? Quantities.time(seconds) : count(seconds.floor()) + " s";
    }
}
