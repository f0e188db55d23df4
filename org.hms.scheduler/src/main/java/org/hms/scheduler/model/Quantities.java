package org.hms.scheduler.model;

import java.math.MathContext;

/** Writes quantities as users read them. */
public final class Quantities {
    private static final String[] TIME_UNITS = {"s", "ms", "us", "ns"};
    private static final MathContext SHORT = new MathContext(7);

    private Quantities() {}

    /** A time in the largest unit that keeps it at 1 or more: exact if it is a finite decimal, else to 7 digits. */
    public static String time(Rational seconds) {
        if (seconds.signum() == 0) {
            return "0 ms";
        }
        Rational value = seconds;
        int unit = 0;
        while (unit < TIME_UNITS.length - 1 && value.isLessThan(Rational.ONE)) {
            value = value.times(1000);
            unit++;
        }
        return value.toExactDecimal().orElse(value.toDecimal(SHORT)).toPlainString() + " " + TIME_UNITS[unit];
    }
}
