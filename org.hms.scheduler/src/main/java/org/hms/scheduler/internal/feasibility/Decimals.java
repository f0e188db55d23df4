package org.hms.scheduler.internal.feasibility;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.function.Predicate;
import org.hms.scheduler.model.Rational;

/** Searches among short decimals, which are what a user would type. */
public final class Decimals {
    private Decimals() {}

    /** The place value of a number's last significant digit. */
    public static Rational step(Rational value, int digits) {
        BigDecimal decimal = value.toDecimal(new MathContext(digits, RoundingMode.FLOOR));
        return Rational.of(BigDecimal.ONE.scaleByPowerOfTen(decimal.precision() - decimal.scale() - digits));
    }

    public static Rational down(Rational value, Rational step) {
        return step.times(Rational.of(value.over(step).floor()));
    }

    public static Rational up(Rational value, Rational step) {
        return step.times(Rational.of(value.over(step).ceil()));
    }

    /** Bisects on multiples of the step, from one that works towards a value that fails, and returns the last that works. */
    public static Rational boundary(Rational works, Rational fails, Rational step, Predicate<Rational> test) {
        BigInteger good = works.over(step).floor();
        BigInteger bad = fails.isLessThan(works)
                ? fails.over(step).floor()
                : fails.over(step).ceil();
        while (good.subtract(bad).abs().compareTo(BigInteger.ONE) > 0) {
            BigInteger middle = good.add(bad).shiftRight(1);
            if (test.test(step.times(Rational.of(middle)))) {
                good = middle;
            } else {
                bad = middle;
            }
        }
        return step.times(Rational.of(good));
    }
}
