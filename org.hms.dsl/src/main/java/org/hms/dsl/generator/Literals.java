package org.hms.dsl.generator;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.hms.scheduler.model.Rational;

/** Numbers as JSON and CSV have them, the same in every locale and on every Java version. */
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
}
