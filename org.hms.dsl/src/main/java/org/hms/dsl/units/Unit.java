package org.hms.dsl.units;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Optional;
import org.hms.scheduler.model.Rational;

/** The units of the language. */
public enum Unit {
    SECOND("s", Dimension.TIME, 0),
    MILLISECOND("ms", Dimension.TIME, -3),
    MICROSECOND("us", Dimension.TIME, -6),
    NANOSECOND("ns", Dimension.TIME, -9),
    HERTZ("Hz", Dimension.FREQUENCY, 0),
    KILOHERTZ("kHz", Dimension.FREQUENCY, 3),
    MEGAHERTZ("MHz", Dimension.FREQUENCY, 6),
    GIGAHERTZ("GHz", Dimension.FREQUENCY, 9),
    WATT("W", Dimension.POWER, 0),
    MILLIWATT("mW", Dimension.POWER, -3),
    MICROWATT("uW", Dimension.POWER, -6),
    VOLT("V", Dimension.VOLTAGE, 0),
    MILLIVOLT("mV", Dimension.VOLTAGE, -3);

    private final String symbol;
    private final Dimension dimension;
    private final int exponent;

    Unit(String symbol, Dimension dimension, int exponent) {
        this.symbol = symbol;
        this.dimension = dimension;
        this.exponent = exponent;
    }

    /** The unit with this symbol. The micro sign and the Greek mu both stand for {@code u}. */
    public static Optional<Unit> of(String symbol) {
        String plain = plain(symbol);
        for (Unit unit : values()) {
            if (unit.symbol.equals(plain)) {
                return Optional.of(unit);
            }
        }
        return Optional.empty();
    }

    /** The unit whose symbol differs from this one at most in case. */
    public static Optional<Unit> ignoringCase(String symbol) {
        return Arrays.stream(values())
                .filter(unit -> unit.symbol.equalsIgnoreCase(plain(symbol)))
                .findFirst();
    }

    private static String plain(String symbol) {
        return symbol.replace('\u00B5', 'u').replace('\u03BC', 'u');
    }

    public String symbol() {
        return symbol;
    }

    public Dimension dimension() {
        return dimension;
    }

    /** So many of this unit in seconds, hertz, watts or volts. */
    public Rational toBase(BigDecimal number) {
        return Rational.of(number.scaleByPowerOfTen(exponent));
    }

    /** Writes a value given in seconds, hertz, watts or volts in this unit: exactly, if it has a finite decimal. */
    public String write(Rational value) {
        BigDecimal decimal = value.toExactDecimal().orElseGet(() -> value.toDecimal(MathContext.DECIMAL64));
        return decimal.scaleByPowerOfTen(-exponent).stripTrailingZeros().toPlainString() + " " + symbol;
    }
}
