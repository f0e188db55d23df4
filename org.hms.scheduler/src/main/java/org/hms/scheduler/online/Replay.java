package org.hms.scheduler.online;

import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Table;

/** A {@link Simulation} with its sleeps. Only the scheduler implements this, and later releases may add methods. */
public interface Replay {
    /** Its energies count base power, sleeps and each task's own power. */
    Simulation simulation();

    /** The accepted arrivals as single jobs, on the platform with its sleep states. */
    Specification specification();

    /** What ran, with a sleep in every gap in which one pays. */
    Table table();
}
