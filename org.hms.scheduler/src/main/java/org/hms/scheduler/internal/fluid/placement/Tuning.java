package org.hms.scheduler.internal.fluid.placement;

import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Workload;

/**
 * The knobs of the list scheduler. They change the number of slices, never the energy or the validity.
 *
 * @param lag how many ticks a job may fall behind its allocation's even progress
 * @param stickiness a waiting job preempts only if its slack is under this part of the running job's
 * @param seed of the noise on urgencies; 0 for none
 */
public record Tuning(double lag, double stickiness, long seed) {

    /** In typical windows, the most useful first. The last leaves the order to the deadlines alone. */
    private static final double[] LAGS = {1, 0.3, 3, 0.1, 1000};

    /** The most useful first. */
    private static final double[] STICKINESS = {0.25, 0.05, 0.6};

    /** The tuning to try in the given turn, from 0. */
    public static Tuning variant(Workload workload, Speeds speeds, int turn) {
        int grid = LAGS.length * STICKINESS.length;
        return new Tuning(
                typicalWindow(workload, speeds) * LAGS[turn % LAGS.length],
                STICKINESS[turn / LAGS.length % STICKINESS.length],
                turn < grid ? 0 : turn);
    }

    /** The geometric mean of the windows, weighted by work. */
    private static double typicalWindow(Workload workload, Speeds speeds) {
        double logs = 0;
        double weights = 0;
        for (int task = 0; task < workload.tasks(); task++) {
            int first = workload.firstJob(task);
            double weight = speeds.work(task) * (workload.firstJob(task + 1) - first);
            logs += weight * StrictMath.log(1.0 + workload.window(first));
            weights += weight;
        }
        return StrictMath.exp(logs / weights);
    }
}
