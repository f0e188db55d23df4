package org.hms.dsl.units;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.hms.dsl.diagnostics.Words;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;

/** What a quantity measures. */
public enum Dimension {
    TIME("time"),
    FREQUENCY("frequency"),
    POWER("power"),
    VOLTAGE("voltage"),
    ENERGY("energy"),
    SHARE("percentage"),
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

    /** Such as "an energy". */
    public String withArticle() {
        return hasUnits() ? (this == ENERGY ? "an " : "a ") + noun : "a plain number";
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

    /** A value in seconds, hertz, watts, volts or joules, in a unit that suits it. */
    public String write(Rational value) {
        return switch (this) {
            case TIME -> Quantities.time(value);
            case FREQUENCY -> Quantities.frequency(value);
            case POWER -> Unit.MILLIWATT.write(value);
            case VOLTAGE -> Unit.VOLT.write(value);
            case ENERGY -> Unit.MILLIWATT_HOUR.write(value);
            case SHARE -> Unit.PERCENT.write(value);
            case COUNT, FACTOR ->
                value.toExactDecimal().map(BigDecimal::toPlainString).orElseGet(() -> Words.number(value));
        };
    }
}
