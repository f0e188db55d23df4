package org.hms.scheduler.internal.relaxation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.hms.scheduler.RandomSystems;
import org.hms.scheduler.Reference;
import org.hms.scheduler.internal.check.BoundCheck;
import org.hms.scheduler.internal.instance.Clocks;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Proof;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.Test;

class LowerBoundTest {
    /** The solver's estimate in joules, and what the verifier makes of the same prices. */
    private static double[] bounds(TaskSystem system, boolean pooled) {
        Workload workload = new Workload(Specification.of(system), system.tick());
        Speeds speeds = new Speeds(Specification.of(system), system.tick());
        Clocks clocks = Clocks.free(speeds.clusters(), workload.intervals());
        Grouping grouping = pooled ? new Grouping(workload, interval -> interval % 2) : Grouping.finest(workload);
        Relaxation relaxation = Relaxation.on(new Bundles(grouping), speeds, clocks, Monitor.NONE);
        double estimate = LowerBound.of(relaxation, speeds, clocks);
        Proof proof = ProofWriter.write(
                Specification.of(system), Prices.none(workload).orBetter(estimate, relaxation), false);
        return new double[] {
            estimate * system.tick().toDouble()
                    + Specification.of(system)
                            .horizon()
                            .times(system.platform().idlePower())
                            .toDouble(),
            BoundCheck.bound(Specification.of(system), proof, Monitor.NONE)
        };
    }

    @Test
    void itMeetsThePapersOptimumAndPoolingOnlyLowersIt() {
        int compared = 0;
        for (int seed = 0; seed < 60; seed++) {
            TaskSystem system = new RandomSystems(
                            seed,
                            RandomSystems.Feature.AFFINITIES,
                            RandomSystems.Feature.LONG_DEADLINES,
                            RandomSystems.Feature.SINGLE_JOBS)
                    .system(3);
            double optimum = Specification.of(system).jobCount().intValue() > 8
                    ? 0
                    : Reference.optimum(system).orElse(0);
            if (optimum > 0) {
                compared++;
                for (double bound : bounds(system, false)) {
                    assertEquals(optimum, bound, 1e-5 * optimum, system::toString);
                }
                for (double bound : bounds(system, true)) {
                    assertTrue(bound <= optimum * (1 + 1e-7), system::toString);
                }
            }
        }
        assertTrue(compared >= 20, compared + " were compared");
    }
}
