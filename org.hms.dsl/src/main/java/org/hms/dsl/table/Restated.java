package org.hms.dsl.table;

import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Specification;

/** A table of one model, as it would stand in another. */
public final class Restated {
    private Restated() {}

    /** The same slices and sleeps, with the energy that they use in this model, and no bound. */
    public static Schedule in(Specification specification, Schedule table) {
        return stating(table, Scheduler.verify(specification, stating(table, 0)).energy());
    }

    private static Schedule stating(Schedule table, double energy) {
        return new Schedule(
                table.system(),
                table.method(),
                table.tick(),
                table.horizonTicks(),
                energy,
                0,
                table.slices(),
                table.sleeps(),
                null);
    }
}
