package org.hms.cli;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import org.hms.dsl.diagnostics.Words;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;

/** Numbers as a person reads them in a summary. */
final class Figures {
    private Figures() {}

    /** As the report writes it, but in ASCII: "12.35 uJ". */
    static String scaled(double value, String unit) {
        return org.hms.dsl.report.Figures.si(value, unit).replace('\u00B5', 'u');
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
