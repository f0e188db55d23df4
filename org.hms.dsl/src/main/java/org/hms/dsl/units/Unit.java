package org.hms.dsl.units;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Optional;
import org.hms.scheduler.model.Rational;

/** The units of the language. */
public enum Unit {
    SECOND("s", Dimension.TIME, "1"),
    MILLISECOND("ms", Dimension.TIME, "1e-3"),
    MICROSECOND("us", Dimension.TIME, "1e-6"),
    NANOSECOND("ns", Dimension.TIME, "1e-9"),
    MINUTE("min", Dimension.TIME, "60"),
    HOUR("h", Dimension.TIME, "3600"),
    HERTZ("Hz", Dimension.FREQUENCY, "1"),
    KILOHERTZ("kHz", Dimension.FREQUENCY, "1e3"),
    MEGAHERTZ("MHz", Dimension.FREQUENCY, "1e6"),
    GIGAHERTZ("GHz", Dimension.FREQUENCY, "1e9"),
    WATT("W", Dimension.POWER, "1"),
    MILLIWATT("mW", Dimension.POWER, "1e-3"),
    MICROWATT("uW", Dimension.POWER, "1e-6"),
    VOLT("V", Dimension.VOLTAGE, "1"),
    MILLIVOLT("mV", Dimension.VOLTAGE, "1e-3"),
    WATT_HOUR("Wh", Dimension.ENERGY, "3600"),
    MILLIWATT_HOUR("mWh", Dimension.ENERGY, "3.6"),
    PERCENT("%", Dimension.SHARE, "0.01");

    private final String symbol;
    private final Dimension dimension;
    private final BigDecimal size;

    Unit(String symbol, Dimension dimension, String size) {
        this.symbol = symbol;
        this.dimension = dimension;
        this.size = new BigDecimal(size);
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

    /** So many of this unit in seconds, hertz, watts, volts or joules. */
    public Rational toBase(BigDecimal number) {
        return Rational.of(number.multiply(size));
    }

    /** Whether a value in seconds, hertz, watts, volts or joules has a finite decimal in this unit. */
    public boolean isExactFor(Rational value) {
        return value.over(Rational.of(size)).toExactDecimal().isPresent();
    }

    /** Writes a value given in seconds, hertz, watts, volts or joules in this unit: exactly, if it has a finite decimal. */
    public String write(Rational value) {
        Rational number = value.over(Rational.of(size));
        return number.toExactDecimal()
                        .orElseGet(() -> number.toDecimal(MathContext.DECIMAL64))
                        .stripTrailingZeros()
                        .toPlainString()
                + " " + symbol;
    }
}
