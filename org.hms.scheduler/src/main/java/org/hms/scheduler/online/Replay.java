package org.hms.scheduler.online;

import java.time.Duration;
import java.util.List;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Specification;

/**
 * What the online scheduler did with a list of arrivals. The energies count base power, sleeps and each task's own power.
 *
 * @param specification the accepted arrivals as single jobs named {@code task#number}, on the platform with its sleep states
 * @param schedule what ran, with a sleep in every gap in which one pays: a verified table whose lower bound is the offline optimum's
 * @param offlineEnergy the energy of the offline optimum for the same accepted arrivals
 */
public record Replay(
        Specification specification, Schedule schedule, Audit audit, List<Decision> decisions, double offlineEnergy) {
    public Replay {
        decisions = List.copyOf(decisions);
    }

    /** The answer to one arrival, and how long it took. */
    public record Decision(Arrival arrival, boolean accepted, Duration took) {}
}
