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
        return number(value) + " " + TIME_UNITS[unit];
    }

    /** Likewise for hertz, up to MHz. */
    public static String frequency(Rational hertz) {
        Rational kilo = hertz.over(1000);
        return kilo.isLessThan(Rational.ONE)
                ? number(hertz) + " Hz"
                : kilo.isLessThan(Rational.of(1000)) ? number(kilo) + " kHz" : number(kilo.over(1000)) + " MHz";
    }

    /** A share, where 1 is 100 %. */
    public static String percent(Rational share) {
        return number(share.times(100)) + " %";
    }

    private static String number(Rational value) {
        return value.toExactDecimal().orElse(value.toDecimal(SHORT)).toPlainString();
    }
}
