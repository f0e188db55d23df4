package org.hms.scheduler.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table that repeats every horizon.
 *
 * @param energy this table's energy over one horizon, idle energy and sleeps included
 * @param lowerBound no valid table uses less energy
 * @param slices in a table from the scheduler, ordered by cluster, core and start
 * @param sleeps in the same order, with a cluster's own after its cores'
 * @param proof of the lower bound
 */
public record Schedule(
        String system,
        String method,
        Rational tick,
        long horizonTicks,
        double energy,
        double lowerBound,
        List<Slice> slices,
        List<Sleep> sleeps,
        @Nullable Proof proof) {
    public Schedule {
        slices = List.copyOf(slices);
        sleeps = List.copyOf(sleeps);
    }

    /** The horizon in seconds. */
    public Rational horizon() {
        return tick.times(horizonTicks);
    }

    /** The energy's relative excess over the bound: 0.0001 is 0.01%. Any energy over a bound of 0 counts as 1. */
    public double gap() {
        return lowerBound > 0 ? Math.max(0, energy / lowerBound - 1) : Math.signum(energy);
    }

    public double averagePower() {
        return energy / horizon().toDouble();
    }
}
