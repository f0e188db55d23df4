package org.hms.dsl.units;

import java.util.ArrayList;
import java.util.List;

/** What a quantity measures. */
public enum Dimension {
    TIME("time"),
    FREQUENCY("frequency"),
    POWER("power"),
    VOLTAGE("voltage"),
    /** A whole number without a unit. */
    COUNT("count"),
    /** Any number without a unit. */
    FACTOR("factor");

    private final String noun;

    Dimension(String noun) {
        this.noun = noun;
    }

    public String noun() {
        return noun;
    }

    /** The units that measure it; none for a count or factor. */
    public List<Unit> units() {
        List<Unit> units = new ArrayList<>();
        for (Unit unit : Unit.values()) {
            if (unit.dimension() == this) {
                units.add(unit);
            }
        }
        return units;
    }

    public boolean hasUnits() {
        return this != COUNT && this != FACTOR;
    }
}
