package org.hms.scheduler.internal.check;

import java.util.List;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;

/**
 * What {@link BoundCheck} assumes of a specification in whole ticks, for a solver that looks for good prices.
 *
 * @param from by task and job, the start of its window
 * @param usable by task and cluster
 * @param coreSaving by cluster, the power that an idle core can save
 * @param clusterSaving likewise for the cluster's own
 */
public record Assumptions(
        long[][] from, long[][] to, boolean[][] usable, List<Rational> coreSaving, List<Rational> clusterSaving) {
    public static Assumptions of(Specification system) {
        Windows windows = Windows.of(system, true);
        List<Cluster> clusters = system.platform().clusters();
        boolean[][] usable = new boolean[windows.from.length][clusters.size()];
        for (int task = 0; task < usable.length; task++) {
            for (int cluster = 0; cluster < clusters.size(); cluster++) {
                usable[task][cluster] = windows.mayUse(task, clusters.get(cluster));
            }
        }
        return new Assumptions(
                windows.from,
                windows.to,
                usable,
                clusters.stream()
                        .map(cluster -> SleepRates.ofCore(system, windows, cluster))
                        .toList(),
                clusters.stream()
                        .map(cluster -> SleepRates.ofCluster(system, windows, cluster))
                        .toList());
    }
}
