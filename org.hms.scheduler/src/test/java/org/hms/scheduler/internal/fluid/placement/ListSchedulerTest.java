package org.hms.scheduler.internal.fluid.placement;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.hms.scheduler.RandomSystems;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.Systems;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ListSchedulerTest {
    private static Bench swept(TaskSystem system, int tuning) {
        Bench bench = Bench.of(system);
        Placement placement = bench.placement();
        new ListScheduler(
                        placement,
                        bench.balance(),
                        bench.optimality(),
                        Tuning.variant(placement.workload(), placement.speeds(), tuning))
                .run(Monitor.NONE);
        bench.assertOrderable();
        return bench;
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 4, 20})
    void oneSweepOverfillsNothingAndPlacesMostOfTheWork(int tuning) {
        double needed = 0;
        double lacking = 0;
        for (int seed = 0; seed < 30; seed++) {
            TaskSystem system = new RandomSystems(seed, RandomSystems.Feature.AFFINITIES).system(8);
            if (Scheduler.decide(system, Monitor.NONE).verdict() == Analysis.Verdict.FEASIBLE) {
                Bench bench = swept(system, tuning);
                for (int job = 0; job < bench.placement().workload().jobs(); job++) {
                    needed += bench.balance().need(job);
                    lacking += Math.max(0, -bench.balance().surplus(job));
                }
            }
        }
        assertTrue(lacking < 0.1 * needed, lacking + " of " + needed);
    }

    @Test
    void aLongJobGivesWayToOneThatCannotWait() {
        Bench bench = swept(
                Systems.system(Systems.platform(Systems.cpu(1)), "8 10", "2 10 2 3")
                        .withTick(Systems.ms("1")),
                0);
        assertEquals(List.of(8L, 2L), List.of(bench.ticks(0), bench.ticks(1)));
    }
}
