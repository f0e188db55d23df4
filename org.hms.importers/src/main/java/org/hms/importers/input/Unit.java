package org.hms.importers.input;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The language's units, and the ways in which other files spell them. */
public enum Unit {
    S(Dimension.TIME, "s", 0, "sec", "secs", "second", "seconds"),
    MS(Dimension.TIME, "ms", -3, "msec", "msecs", "millis", "millisecond", "milliseconds"),
    US(Dimension.TIME, "us", -6, "usec", "usecs", "micros", "microsecond", "microseconds"),
    NS(Dimension.TIME, "ns", -9, "nsec", "nsecs", "nanos", "nanosecond", "nanoseconds"),
    HZ(Dimension.FREQUENCY, "Hz", 0, "hertz"),
    KHZ(Dimension.FREQUENCY, "kHz", 3),
    MHZ(Dimension.FREQUENCY, "MHz", 6),
    GHZ(Dimension.FREQUENCY, "GHz", 9),
    W(Dimension.POWER, "W", 0, "watt", "watts"),
    MW(Dimension.POWER, "mW", -3, "milliwatt", "milliwatts"),
    UW(Dimension.POWER, "uW", -6, "microwatt", "microwatts"),
    V(Dimension.VOLTAGE, "V", 0, "volt", "volts"),
    MV(Dimension.VOLTAGE, "mV", -3, "millivolt", "millivolts"),
    // The rest are read, but are not part of the language.
    UV(Dimension.VOLTAGE, "uV", -6, "microvolt", "microvolts"),
    A(Dimension.CURRENT, "amp", 0, "amps", "ampere", "amperes"),
    MA(Dimension.CURRENT, "mA", -3, "milliamp", "milliamps"),
    UA(Dimension.CURRENT, "uA", -6, "microamp", "microamps"),
    NA(Dimension.CURRENT, "nA", -9),
    CYCLES(Dimension.CYCLES, "cycles", 0, "cycle", "cyc");

    /** What a unit measures. */
    public enum Dimension {
        TIME,
        FREQUENCY,
        POWER,
        VOLTAGE,
        CURRENT,
        CYCLES
    }

    public final Dimension dimension;
    public final String symbol;
    public final int exponent;
    private final List<String> words;

    Unit(Dimension dimension, String symbol, int exponent, String... words) {
        this.dimension = dimension;
        this.symbol = symbol;
        this.exponent = exponent;
        this.words = List.of(words);
    }

    /** Finds a unit in any case: no table of tasks or levels means megawatts or millihertz. */
    public static Optional<Unit> parse(String text) {
        String word = text.strip().toLowerCase(Locale.ROOT).replace('µ', 'u').replace('μ', 'u');
        return Arrays.stream(values())
                .filter(unit -> unit.symbol.equalsIgnoreCase(word) || unit.words.contains(word))
                .findFirst();
    }

    public Quantity of(BigDecimal value) {
        return new Quantity(value, this);
    }

    public Quantity of(long value) {
        return of(BigDecimal.valueOf(value));
    }
}
