package org.hms.dsl.resolved;

import java.util.Arrays;
import java.util.Optional;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.syntax.Limits;
import org.hms.dsl.units.Dimension;
import org.hms.scheduler.model.Rational;

/**
 * An exact value with its dimension, as powers of time, power and voltage.
 *
 * @param isShare whether it has no dimension and comes from a percentage
 */
record Amount(Rational value, int time, int power, int voltage, boolean isShare) {
    static Amount of(Rational value, Dimension dimension) {
        return switch (dimension) {
            case TIME -> new Amount(value, 1, 0, 0, false);
            case FREQUENCY -> new Amount(value, -1, 0, 0, false);
            case POWER -> new Amount(value, 0, 1, 0, false);
            case VOLTAGE -> new Amount(value, 0, 0, 1, false);
            case ENERGY -> new Amount(value, 1, 1, 0, false);
            case SHARE -> new Amount(value, 0, 0, 0, true);
            case COUNT, FACTOR -> new Amount(value, 0, 0, 0, false);
        };
    }

    boolean isLike(Amount other) {
        return time == other.time && power == other.power && voltage == other.voltage;
    }

    /** A plain number is no percentage: a margin of 10 would be 1000 %. */
    boolean measures(Dimension dimension) {
        return isLike(of(value, dimension)) && (isShare || dimension != Dimension.SHARE);
    }

    /** Empty if the language has no unit for it. */
    Optional<Dimension> dimension() {
        return Arrays.stream(Dimension.values())
                .filter(each -> each != Dimension.COUNT && measures(each))
                .findFirst();
    }

    /** Such as "a time". */
    String noun() {
        return dimension().map(Dimension::withArticle).orElse("a quantity for which there is no unit");
    }

    String text() {
        return dimension()
                .map(dimension -> dimension.write(value))
                .orElseGet(() -> Words.number(value) + " in base units");
    }

    Amount plus(Amount other) {
        return new Amount(value.plus(other.value), time, power, voltage, isShare && other.isShare);
    }

    Amount negated() {
        return new Amount(value.negate(), time, power, voltage, isShare);
    }

    Amount times(Amount other) {
        return product(value.times(other.value), other, 1, isShare || other.isShare);
    }

    Amount over(Amount other) {
        return product(value.over(other.value), other, -1, isShare && !other.isShare);
    }

    private Amount product(Rational result, Amount other, int sign, boolean share) {
        Amount product = new Amount(
                result, time + sign * other.time, power + sign * other.power, voltage + sign * other.voltage, false);
        return share && product.measures(Dimension.FACTOR) && measures(Dimension.FACTOR)
                ? of(result, Dimension.SHARE)
                : product;
    }

    /** Squaring a few constants in turn would otherwise fill the memory. */
    boolean isTooLarge() {
        return value.numerator().bitLength() + value.denominator().bitLength() > 40 * Limits.DIGITS
                || Math.abs(time) + Math.abs(power) + Math.abs(voltage) > Limits.NESTING;
    }
}
