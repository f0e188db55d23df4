package org.hms.scheduler.internal.fluid.placement;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Clocks;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.relaxation.Allocation;
import org.hms.scheduler.internal.relaxation.Bundles;
import org.hms.scheduler.internal.relaxation.Grouping;
import org.hms.scheduler.internal.relaxation.Relaxation;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;

/** An empty placement for a system, with what the algorithms that fill it need. */
record Bench(Placement placement, WorkBalance balance, OptimalityRules optimality) {
    static Bench of(TaskSystem system) {
        Workload workload = new Workload(Specification.of(system), system.tick());
        Speeds speeds = new Speeds(Specification.of(system), system.tick());
        Clocks clocks = Clocks.free(speeds.clusters(), workload.intervals());
        Allocation allocation = Relaxation.on(new Bundles(Grouping.finest(workload)), speeds, clocks, Monitor.NONE)
                .allocation();
        Placement placement = new Placement(workload, speeds, clocks);
        Rational[] work =
                IntStream.range(0, workload.tasks()).mapToObj(speeds::exactWork).toArray(Rational[]::new);
        return new Bench(placement, new WorkBalance(placement, allocation, work), new OptimalityRules(allocation));
    }

    /** The job's ticks on all clusters. */
    long ticks(int job) {
        return placement.of(job).stream().mapToLong(Share::ticks).sum();
    }

    /** No cluster is overfilled, no job runs on two cores at once, and none outside its window. */
    void assertOrderable() {
        Workload workload = placement.workload();
        List<List<Integer>> active = workload.activeJobs();
        for (int interval = 0; interval < workload.intervals(); interval++) {
            long[] ofCluster = new long[placement.speeds().clusters()];
            long[] ofJob = new long[workload.jobs()];
            for (Share share : placement.in(interval)) {
                ofCluster[share.cluster()] += share.ticks();
                ofJob[share.job()] += share.ticks();
                assertTrue(share.ticks() > 0 && active.get(interval).contains(share.job()));
                assertTrue(ofJob[share.job()] <= workload.length(interval));
                assertTrue(ofCluster[share.cluster()]
                        <= workload.length(interval) * placement.speeds().cores(share.cluster()));
            }
        }
    }
}
