package org.hms.scheduler.internal.check;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A job's window with half of the way to its task's windows on either side, in ticks. A task's cells cover the table. A job that runs
 * on a cluster ends the sleeps on both sides of it, and each end bears half of a residency.
 *
 * @param sleepers those whose sleeps the task limits
 */
record Cell(List<Sleeper> sleepers, double before, double window, double after) {
    static final Cell NONE = new Cell(List.of(), 0, 0, 0);

    /**
     * A cluster itself, or so many cores of it.
     *
     * @param price the index of what an idle tick is taken to save
     * @param savings by state, in watts
     * @param residencies by state, in ticks
     */
    record Sleeper(int cluster, int count, int price, double[] savings, double[] residencies) {
        /** The most that a sleep saves beyond the price in so many ticks, if it has so many ends there. */
        private double beyond(double[] prices, double ticks, int ends) {
            double most = 0;
            for (int state = 0; state < savings.length; state++) {
                most = Math.max(
                        most,
                        (savings[state] - prices[price]) * ticks - savings[state] * residencies[state] * ends / 2);
            }
            return most;
        }
    }

    /**
     * The most that sleeps in the cell save beyond their prices, while the job runs on two clusters for so many ticks.
     *
     * @param plane gets the ticks of those sleeps
     */
    double credit(double[] prices, int one, double onOne, int other, double onOther, Plane.@Nullable Builder plane) {
        double credit = 0;
        for (int at = 0; at < sleepers.size(); at++) {
            Sleeper sleeper = sleepers.get(at);
            boolean woken = sleeper.cluster == one || sleeper.cluster == other;
            credit += count(sleeper, prices, (before + window + after) * (sleeper.count - (woken ? 1 : 0)), 0, plane);
            if (woken) {
                // The saving is convex in a sleep's length, so the longer side is best given all the slack.
                double slack = window - (sleeper.cluster == one ? onOne : 0) - (sleeper.cluster == other ? onOther : 0);
                credit += count(sleeper, prices, Math.max(before, after) + Math.max(0, slack), 1, plane)
                        + count(sleeper, prices, Math.min(before, after), 1, plane);
            }
        }
        return credit;
    }

    private static double count(
            Sleeper sleeper, double[] prices, double ticks, int ends, Plane.@Nullable Builder plane) {
        double credit = sleeper.beyond(prices, ticks, ends);
        if (plane != null && credit > 0) {
            plane.add(sleeper.price, ticks);
        }
        return credit;
    }
}
