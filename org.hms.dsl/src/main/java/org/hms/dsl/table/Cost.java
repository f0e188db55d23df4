package org.hms.dsl.table;

import java.util.Objects;
import java.util.OptionalDouble;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.Schedule;
import org.jspecify.annotations.Nullable;

/**
 * What a verified table costs, or some modes by their shares.
 *
 * @param average in watts, with every job at its wcet
 * @param bound no table has a lower average
 * @param typical in watts, with typical times and interrupts
 * @param battery its life in seconds at that power, if there is one
 */
public record Cost(
        double average,
        double bound,
        double typical,
        @Nullable Double battery) {
    public static Cost of(VerifiedTable table) {
        Schedule schedule = table.schedule();
        return new Cost(
                schedule.averagePower(),
                schedule.lowerBound() / schedule.horizon().toDouble(),
                table.audit().typicalPower(),
                boxed(table.audit().batteryLife(table.specification())));
    }

    /** Of modes that have shares. */
    public static Cost of(VerifiedModes verified) {
        Modes modes = verified.modes();
        double average = 0;
        double bound = 0;
        for (int i = 0; i < modes.modes().size(); i++) {
            double share = Objects.requireNonNull(modes.modes().get(i).share()).toDouble();
            Cost own = of(verified.tables().get(i));
            average += share * own.average;
            bound += share * own.bound;
        }
        return new Cost(
                average,
                bound,
                verified.audit().typicalPower(modes).orElseThrow(),
                boxed(verified.audit().batteryLife(modes)));
    }

    private static @Nullable Double boxed(OptionalDouble life) {
        return life.isPresent() && Double.isFinite(life.getAsDouble()) ? life.getAsDouble() : null;
    }
}
