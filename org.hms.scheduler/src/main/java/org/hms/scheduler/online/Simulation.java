package org.hms.scheduler.online;

import java.time.Duration;
import java.util.List;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Statistics;
import org.hms.scheduler.model.TaskSystem;

/**
 * What the online scheduler did with a list of arrivals.
 *
 * @param system the accepted arrivals as single jobs named {@code task#number}
 * @param schedule what ran: a verified table of that system, whose lower bound is the offline optimum's
 * @param offlineEnergy the energy of the offline optimum for the same accepted arrivals
 */
public record Simulation(
        TaskSystem system, Schedule schedule, Statistics statistics, List<Decision> decisions, double offlineEnergy) {
    public Simulation {
        decisions = List.copyOf(decisions);
    }

    /** The answer to one arrival, and how long it took. */
    public record Decision(Arrival arrival, boolean accepted, Duration took) {}
}
