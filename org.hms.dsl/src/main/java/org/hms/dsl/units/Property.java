package org.hms.dsl.units;

import java.util.Optional;
import org.eclipse.emf.ecore.EObject;
import org.hms.dsl.hms.LevelDecl;
import org.hms.dsl.hms.Quantity;
import org.hms.dsl.hms.RangeDecl;
import org.hms.dsl.hms.Setting;

/** Every place in the language that takes a quantity, and what it takes. */
public enum Property {
    CORES("cores", "The number of cores", Dimension.COUNT, false, "4"),
    IDLE("idle", "Idle power", Dimension.POWER, true, "12 mW"),
    PERFORMANCE("performance", "A cluster's performance", Dimension.FACTOR, false, "0.5"),
    SWITCH("switch", "A switch time", Dimension.TIME, true, "40 us"),
    TICK("tick", "A tick", Dimension.TIME, false, "1 us"),
    DISPATCH("dispatch", "A dispatch time", Dimension.TIME, true, "2 us"),
    MIGRATION("migration", "A migration time", Dimension.TIME, true, "20 us"),
    WCET("wcet", "A wcet", Dimension.TIME, false, "1 ms"),
    CYCLES("cycles", "The number of cycles", Dimension.COUNT, false, "4000000"),
    PERIOD("period", "A period", Dimension.TIME, false, "10 ms"),
    RATE("rate", "A rate", Dimension.FREQUENCY, false, "400 Hz"),
    GAP("gap", "A gap", Dimension.TIME, false, "10 ms"),
    DEADLINE("deadline", "A deadline", Dimension.TIME, false, "5 ms"),
    OFFSET("offset", "An offset", Dimension.TIME, true, "2 ms"),
    ARRIVAL("arrival", "An arrival", Dimension.TIME, true, "3 ms"),
    TAKES("takes", "A time on a cluster", Dimension.TIME, false, "9 ms"),
    LEVEL_FREQUENCY("level", "A level's frequency", Dimension.FREQUENCY, false, "800 MHz"),
    LEVEL_POWER("level", "A level's power", Dimension.POWER, false, "327 mW"),
    LEVEL_VOLTAGE("level", "A level's voltage", Dimension.VOLTAGE, false, "0.93 V"),
    RANGE_FREQUENCY("range", "A range's end", Dimension.FREQUENCY, false, "600 MHz"),
    RANGE_POWER("range", "A range's power", Dimension.POWER, true, "1000 mW"),
    RANGE_EXPONENT("range", "A range's exponent", Dimension.FACTOR, false, "2.2");

    private final String keyword;
    private final String subject;
    private final Dimension dimension;
    private final boolean allowsZero;
    private final String example;

    Property(String keyword, String subject, Dimension dimension, boolean allowsZero, String example) {
        this.keyword = keyword;
        this.subject = subject;
        this.dimension = dimension;
        this.allowsZero = allowsZero;
        this.example = example;
    }

    /** The property whose value comes first after this keyword. */
    public static Optional<Property> byKeyword(String keyword) {
        for (Property property : values()) {
            if (property.keyword.equals(keyword)) {
                return Optional.of(property);
            }
        }
        return Optional.empty();
    }

    public static Property of(Setting setting) {
        return byKeyword(setting.getKey()).orElseThrow();
    }

    /** The property of which a parsed quantity is the value. */
    public static Property of(Quantity quantity) {
        EObject owner = quantity.eContainer();
        if (owner instanceof Setting setting) {
            return of(setting);
        }
        if (owner instanceof LevelDecl level) {
            if (quantity == level.getFrequency()) {
                return LEVEL_FREQUENCY;
            }
            return quantity == level.getPower() ? LEVEL_POWER : LEVEL_VOLTAGE;
        }
        if (owner instanceof RangeDecl range) {
            if (quantity == range.getLow() || quantity == range.getHigh()) {
                return RANGE_FREQUENCY;
            }
            return quantity == range.getBeta() ? RANGE_EXPONENT : RANGE_POWER;
        }
        return TAKES;
    }

    public String keyword() {
        return keyword;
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
