package org.hms.dsl.units;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.hms.dsl.syntax.Keyword;

/** Every place in the language that takes a quantity, and what it takes. */
public enum Property {
    CORES(Keyword.CORES, "The number of cores", Dimension.COUNT, false, "4"),
    IDLE(Keyword.IDLE, "Idle power", Dimension.POWER, true, "12 mW"),
    PERFORMANCE(Keyword.PERFORMANCE, "A cluster's performance", Dimension.FACTOR, false, "0.5"),
    SWITCH(Keyword.SWITCH, "A switch time", Dimension.TIME, true, "40 us"),
    TICK(Keyword.TICK, "A tick", Dimension.TIME, false, "1 us"),
    DISPATCH(Keyword.DISPATCH, "A dispatch time", Dimension.TIME, true, "2 us"),
    MIGRATION(Keyword.MIGRATION, "A migration time", Dimension.TIME, true, "20 us"),
    WCET(Keyword.WCET, "A wcet", Dimension.TIME, false, "1 ms"),
    WCET_FREQUENCY(Keyword.WCET, "The frequency of a wcet", Dimension.FREQUENCY, false, "800 MHz"),
    CYCLES(Keyword.CYCLES, "The number of cycles", Dimension.COUNT, false, "4000000"),
    PERIOD(Keyword.PERIOD, "A period", Dimension.TIME, false, "10 ms"),
    RATE(Keyword.RATE, "A rate", Dimension.FREQUENCY, false, "400 Hz"),
    GAP(Keyword.GAP, "A gap", Dimension.TIME, false, "10 ms"),
    DEADLINE(Keyword.DEADLINE, "A deadline", Dimension.TIME, false, "5 ms"),
    OFFSET(Keyword.OFFSET, "An offset", Dimension.TIME, true, "2 ms"),
    ARRIVAL(Keyword.ARRIVAL, "An arrival", Dimension.TIME, true, "3 ms"),
    TAKES(Keyword.TAKES, "A time on a cluster", Dimension.TIME, false, "9 ms"),
    BASE(Keyword.BASE, "Base power", Dimension.POWER, true, "65 mW"),
    SLEEP_POWER(Keyword.CORE_SLEEP, "A sleep state's power", Dimension.POWER, true, "0.1 mW"),
    ENTRY(Keyword.ENTRY, "An entry time", Dimension.TIME, true, "300 us"),
    EXIT(Keyword.EXIT, "An exit time", Dimension.TIME, true, "1200 us"),
    RESIDENCY(Keyword.RESIDENCY, "A residency", Dimension.TIME, true, "3 ms"),
    CORE(Keyword.CORE, "A core's number", Dimension.COUNT, true, "0"),
    START_JITTER(Keyword.START_JITTER, "A start jitter", Dimension.TIME, true, "5 us"),
    DRAWS(Keyword.DRAWS, "A task's power", Dimension.POWER, false, "900 mW"),
    REACTION(Keyword.REACTION, "A reaction time", Dimension.TIME, false, "2 ms"),
    AGE(Keyword.AGE, "A data age", Dimension.TIME, false, "1 ms"),
    BATTERY(Keyword.BATTERY, "A battery's capacity", Dimension.ENERGY, false, "300 mWh"),
    DEVICE_POWER(Keyword.DEVICE, "A device's power", Dimension.POWER, true, "2 mW"),
    LONGEST(Keyword.LONGEST, "A longest sleep", Dimension.TIME, false, "2 s"),
    MARGIN(Keyword.MARGIN, "A margin", Dimension.SHARE, true, "10 %"),
    ALL_TYPICAL(Keyword.ALL_TYPICAL, "A typical share", Dimension.SHARE, false, "40 %"),
    TYPICAL(Keyword.TYPICAL, "A typical time", Dimension.TIME, false, "40 %"),
    WAIT(Keyword.AFTER, "A wait", Dimension.TIME, true, "380 us"),
    NEEDS(Keyword.NEEDS, "A needed frequency", Dimension.FREQUENCY, false, "48 MHz"),
    PRIORITY(Keyword.PRIORITY, "A priority", Dimension.COUNT, true, "1"),
    SHARE(Keyword.MODE, "A mode's share", Dimension.SHARE, true, "20 %"),
    WITHIN(Keyword.CHANGE, "A change's time", Dimension.TIME, false, "100 ms"),
    LEVEL_FREQUENCY(Keyword.LEVEL, "A level's frequency", Dimension.FREQUENCY, false, "800 MHz"),
    LEVEL_POWER(Keyword.LEVEL, "A level's power", Dimension.POWER, false, "327 mW"),
    LEVEL_VOLTAGE(Keyword.LEVEL, "A level's voltage", Dimension.VOLTAGE, false, "0.93 V"),
    RANGE_FREQUENCY(Keyword.RANGE, "A range's end", Dimension.FREQUENCY, false, "600 MHz"),
    RANGE_POWER(Keyword.RANGE, "A range's power", Dimension.POWER, true, "1000 mW"),
    RANGE_EXPONENT(Keyword.RANGE, "A range's exponent", Dimension.FACTOR, false, "2.2");

    private static final Map<Keyword, List<Property>> NUMBERS = numbers();

    private final Keyword keyword;
    private final String subject;
    private final Dimension dimension;
    private final boolean allowsZero;
    private final String example;

    Property(Keyword keyword, String subject, Dimension dimension, boolean allowsZero, String example) {
        this.keyword = keyword;
        this.subject = subject;
        this.dimension = dimension;
        this.allowsZero = allowsZero;
        this.example = example;
    }

    /** The property of a keyword's number at an index from 0. */
    public static Optional<Property> at(Keyword keyword, int index) {
        List<Property> numbers = NUMBERS.getOrDefault(keyword, List.of());
        return index < numbers.size() ? Optional.of(numbers.get(index)) : Optional.empty();
    }

    private static Map<Keyword, List<Property>> numbers() {
        Map<Keyword, List<Property>> numbers = new EnumMap<>(Keyword.class);
        for (Property property : values()) {
            numbers.computeIfAbsent(property.keyword, keyword -> new ArrayList<>())
                    .add(property);
        }
        numbers.put(Keyword.NEEDS_EXACTLY, List.of(NEEDS));
        numbers.put(Keyword.CLUSTER_SLEEP, List.of(SLEEP_POWER));
        numbers.put(Keyword.RANGE, List.of(RANGE_FREQUENCY, RANGE_FREQUENCY, RANGE_POWER, RANGE_EXPONENT, RANGE_POWER));
        return numbers;
    }

    public Keyword keyword() {
        return keyword;
    }

    /** What it may measure. A tick may also be its timer's frequency, and a typical time a share of the wcet. */
    public List<Dimension> dimensions() {
        return switch (this) {
            case TICK -> List.of(dimension, Dimension.FREQUENCY);
            case TYPICAL -> List.of(dimension, Dimension.SHARE);
            default -> List.of(dimension);
        };
    }

    public List<Unit> units() {
        return dimensions().stream().flatMap(each -> each.units().stream()).toList();
    }

    /** How a sentence about it begins, such as "A period". */
    public String subject() {
        return subject;
    }

    public Dimension dimension() {
        return dimension;
    }

    public boolean allowsZero() {
        return allowsZero;
    }

    /** A typical value, such as "10 ms". */
    public String example() {
        return example;
    }
}
