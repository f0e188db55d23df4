package org.hms.scheduler.internal.fluid.ordering;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.hms.scheduler.RandomSystems;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.Systems;
import org.hms.scheduler.Tables;
import org.hms.scheduler.internal.check.Verifier;
import org.hms.scheduler.internal.fluid.planning.Accuracy;
import org.hms.scheduler.internal.fluid.planning.Optimiser;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.Test;

class LevelMergingTest {
    private static final Cluster CPU = Systems.cluster("cpu", 1, 0, 500, 30, 1000, 200);

    private static Audit measure(TaskSystem system, List<Slice> slices) {
        return Verifier.measure(Specification.of(system), slices, List.of());
    }

    @Test
    void twoJobsThatMixTheSameLevelsGetOneEach() {
        TaskSystem system = Systems.system(Systems.platform(CPU), "3 9", "4 9").withTick(Systems.ms("1"));
        List<Slice> mixed = Tables.slices("cpu 0 0 2 t1 0; cpu 0 2 4 t1 0 500; cpu 0 4 7 t2 0; cpu 0 7 9 t2 0 500");
        assertEquals(
                Tables.slices("cpu 0 0 3 t1 0; cpu 0 3 5 t2 0; cpu 0 5 9 t2 0 500"),
                LevelMerging.apply(Specification.of(system), mixed));
    }

    @Test
    void itKeepsATableValidAtItsEnergyAndNeverAddsSlices() {
        long saved = 0;
        for (int seed = 0; seed < 40; seed++) {
            TaskSystem system = new RandomSystems(
                            seed,
                            RandomSystems.Feature.LONG_DEADLINES,
                            RandomSystems.Feature.SINGLE_JOBS,
                            RandomSystems.Feature.AFFINITIES)
                    .system(6);
            List<Slice> planned = Scheduler.decide(system, Monitor.NONE).verdict() != Analysis.Verdict.FEASIBLE
                    ? List.of()
                    : new Optimiser(new Budget(Monitor.NONE, null))
                            .plan(Specification.of(system), Accuracy.OPTIMAL)
                            .slices(Specification.of(system))
                            .orElseThrow();
            if (!planned.isEmpty()) {
                Audit before = measure(system, planned);
                Audit after = measure(system, LevelMerging.apply(Specification.of(system), planned));
                assertEquals(List.of(), after.violations(), system::toString);
                assertEquals(before.energy(), after.energy(), 1e-6 * before.energy(), system::toString);
                assertTrue(after.statistics().slices() <= before.statistics().slices(), system::toString);
                saved += before.statistics().frequencyChanges()
                        - after.statistics().frequencyChanges();
            }
        }
        assertTrue(saved > 0, saved + " changes were saved");
    }
}
