package org.hms.scheduler.internal.reference.minlp;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.fluid.planning.Accuracy;
import org.hms.scheduler.internal.fluid.planning.Draft;
import org.hms.scheduler.internal.fluid.planning.Optimiser;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Clocks;
import org.hms.scheduler.internal.instance.Run;
import org.hms.scheduler.internal.instance.SpeedLadder;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.relaxation.Allocation;
import org.hms.scheduler.internal.relaxation.Bundles;
import org.hms.scheduler.internal.relaxation.Grouping;
import org.hms.scheduler.internal.relaxation.Relaxation;
import org.hms.scheduler.model.Cluster;

/** Which levels get binaries. Those that the root relaxation rules out are fixed at 0 beforehand, as is usual. */
final class LevelOffers {
    private LevelOffers() {}

    /** A wide offer leaves room for ojAlgo's tolerances, and is the only one for shared clocks. */
    static MinorGrid.Offer of(Workload workload, Speeds speeds, boolean wide, Optimiser optimiser, Budget budget) {
        return wide || speeds.hasSharedClocks()
                ? wide(workload, speeds, optimiser)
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
    private static MinorGrid.Offer wide(Workload workload, Speeds speeds, Optimiser optimiser) {
        List<Cluster> clusters = workload.system().platform().clusters();
        boolean hasRanges = clusters.stream().anyMatch(cluster -> cluster.range() != null);
        Draft relaxed =
                hasRanges ? optimiser.plan(workload.system(), Accuracy.OPTIMAL).draft() : null;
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
