package org.hms.scheduler.minlp;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.partition.Allocation;
import org.hms.scheduler.partition.Bundles;
import org.hms.scheduler.partition.Grouping;
import org.hms.scheduler.partition.Relaxation;
import org.hms.scheduler.planning.Care;
import org.hms.scheduler.planning.Draft;
import org.hms.scheduler.planning.Optimiser;
import org.hms.scheduler.workload.Budget;
import org.hms.scheduler.workload.Clocks;
import org.hms.scheduler.workload.Run;
import org.hms.scheduler.workload.SpeedLadder;
import org.hms.scheduler.workload.Speeds;
import org.hms.scheduler.workload.Workload;

/** Which levels get binaries. Those that the root relaxation rules out are fixed at 0 beforehand, as is usual. */
final class LevelOffers {
    private LevelOffers() {}

    /** A wide offer leaves room for ojAlgo's tolerances, and is the only one for shared clocks. */
    static MinorGrid.Offer of(Workload workload, Speeds speeds, boolean wide, Budget budget) {
        return wide || speeds.hasSharedClocks()
                ? wide(workload, speeds, budget)
                : byReducedCost(workload, speeds, budget);
    }

    /** Leaves out the levels of positive reduced cost, which refines a range to one or two. */
    private static MinorGrid.Offer byReducedCost(Workload workload, Speeds speeds, Budget budget) {
        Bundles bundles = new Bundles(Grouping.finest(workload));
        Allocation root = Relaxation.on(bundles, speeds, Clocks.free(speeds.clusters(), workload.intervals()), budget)
                .allocation();
        return (job, cluster) -> {
            int bundle = bundles.of(job);
            boolean used = IntStream.range(0, bundles.visits(bundle))
                    .anyMatch(visit -> root.isAllowed(bundle, visit, cluster));
            return used
                    ? IntStream.rangeClosed(root.lowLevel(bundle, cluster), root.highLevel(bundle, cluster))
                            .toArray()
                    : new int[0];
        };
    }

    /** A cluster with levels offers all that are worth using; a range, its top and those round the relaxation's. */
    private static MinorGrid.Offer wide(Workload workload, Speeds speeds, Budget budget) {
        List<Cluster> clusters = workload.system().platform().clusters();
        boolean hasRanges = clusters.stream().anyMatch(cluster -> cluster.range() != null);
        Draft relaxed = hasRanges
                ? Optimiser.plan(workload.system(), Care.OPTIMAL, budget).draft()
                : null;
        Set<List<Integer>> refined = new HashSet<>();
        for (Run run : relaxed == null ? List.<Run>of() : relaxed.runs()) {
            SpeedLadder ladder = speeds.ladder(run.cluster());
            int above = IntStream.range(0, ladder.size())
                    .filter(level -> !ladder.frequency(level).isLessThan(run.frequency()))
                    .findFirst()
                    .orElseThrow();
            int owner = speeds.isShared(run.cluster()) ? -1 : run.task();
            refined.add(List.of(owner, run.cluster(), above));
            refined.add(
                    List.of(owner, run.cluster(), ladder.frequency(above).equals(run.frequency()) ? above : above - 1));
        }
        return (job, cluster) -> IntStream.range(
                        0,
                        speeds.gain(workload.task(job), cluster) > 0
                                ? speeds.ladder(cluster).size()
                                : 0)
                .filter(level -> clusters.get(cluster).range() == null
                        || level == speeds.ladder(cluster).top()
                        || refined.contains(
                                List.of(speeds.isShared(cluster) ? -1 : workload.task(job), cluster, level)))
                .toArray();
    }
}
