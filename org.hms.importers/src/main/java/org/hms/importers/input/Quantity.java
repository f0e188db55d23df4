package org.hms.importers.input;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.Pattern;

/** An exact number with the unit in which it is written. */
public record Quantity(BigDecimal value, Unit unit) {
    /** Bounded, so that no number in a file can make arithmetic or output long. */
    private static final Pattern NUMBER =
            Pattern.compile("[+-]?(\\d{1,24}(\\.\\d{0,24})?|\\.\\d{1,24})([eE][+-]?0?[012]?\\d)?");

    public static Optional<BigDecimal> number(String text) {
        String number = text.strip();
        return NUMBER.matcher(number).matches() ? Optional.of(new BigDecimal(number)) : Optional.empty();
    }

    public static String plain(BigDecimal number) {
        return number.stripTrailingZeros().toPlainString();
    }

    /** Returns the value in seconds, hertz, watts or volts. */
    public BigDecimal base() {
        return value.scaleByPowerOfTen(unit.exponent);
    }

    public Quantity in(Unit other) {
        return other.of(base().scaleByPowerOfTen(-other.exponent));
    }

    public Quantity plus(Quantity other) {
        return unit.of(value.add(other.in(unit).value));
    }

    public Quantity minus(Quantity other) {
        return unit.of(value.subtract(other.in(unit).value));
    }

    public Quantity times(BigDecimal factor) {
        return unit.of(value.multiply(factor));
    }

    public Quantity min(Quantity other) {
        return other.isLessThan(this) ? other : this;
    }

    public Quantity max(Quantity other) {
        return isLessThan(other) ? other : this;
    }

    public boolean isLessThan(Quantity other) {
        return base().compareTo(other.base()) < 0;
    }

    public boolean isPositive() {
        return value.signum() > 0;
    }

    @Override
    public String toString() {
        return plain(value) + " " + unit.symbol;
    }
}
