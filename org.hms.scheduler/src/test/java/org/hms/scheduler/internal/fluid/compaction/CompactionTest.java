package org.hms.scheduler.internal.fluid.compaction;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.hms.scheduler.RandomSystems;
import org.hms.scheduler.RandomSystems.Feature;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.Systems;
import org.hms.scheduler.Tables;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Slices;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.Test;

class CompactionTest {
    private static final Platform TWO_CORES = Systems.platform(Systems.cluster("cpu", 2, 0, 500, 30, 1000, 200));

    private static List<Slice> compact(TaskSystem system, List<Slice> slices) {
        double before = Tables.energy(Specification.of(system), slices);
        List<Slice> fewer = Compaction.apply(
                Specification.of(system),
                new Speeds(Specification.of(system), system.tick()),
                Slices.inTableOrder(Specification.of(system), slices),
                new Budget(Monitor.NONE, null));
        assertEquals(before, Tables.energy(Specification.of(system), fewer), 1e-12 * before);
        return fewer;
    }

    private static TaskSystem system(String... tasks) {
        return Systems.system(TWO_CORES, tasks).withTick(Systems.ms("1"));
    }

    @Test
    void twoJobsThatTakeTurnsEachGetOneSlice() {
        assertEquals(
                2,
                compact(
                                system("4 10", "4 10"),
                                Tables.slices(
                                        "cpu 0 0 2 t1 0 1000; cpu 0 2 4 t2 0 1000; cpu 0 4 6 t1 0 1000; cpu 0 6 8 t2 0 1000"))
                        .size());
    }

    @Test
    void aJobThatPreemptsAnotherMovesToWhereTwoOthersMeet() {
        assertEquals(
                4,
                compact(
                                system("4 10", "1 10 4", "2 10 3", "2 10"),
                                Tables.slices(
                                        "cpu 0 0 1 t3 0 1000; cpu 0 1 2 t2 0 1000; cpu 0 2 3 t3 0 1000; cpu 0 3 5 t4 0 1000; cpu 0 5 9 t1 0 1000"))
                        .size());
    }

    @Test
    void aPreemptionThatADeadlineCallsForStays() {
        List<Slice> slices =
                Tables.slices("cpu 0 0 1 t1 0 1000; cpu 0 1 5 t2 0 1000; cpu 0 5 6 t1 1 1000; cpu 0 6 10 t2 0 1000");
        assertEquals(slices, compact(system("1 5 1", "8 10"), slices));
    }

    @Test
    void tablesOfConstantSharesStayValidAndLoseManySlices() {
        long before = 0;
        long after = 0;
        for (int seed = 0; seed < Integer.getInteger("rules.runs", 80); seed++) {
            TaskSystem drawn = new RandomSystems(
                            seed,
                            Feature.LONG_DEADLINES,
                            Feature.SINGLE_JOBS,
                            Feature.AFFINITIES,
                            Feature.SHARED_CLOCKS)
                    .system(8);
            TaskSystem system = seed % 2 == 0 ? drawn : drawn.withTick(Systems.us(3));
            if (Specification.of(system).jobCount().intValueExact() < 1000
                    && Scheduler.solve(system, Method.GWA_NODVFS, null, Monitor.NONE)
                            instanceof Outcome.Solved solved) {
                before += solved.schedule().slices().size();
                after += compact(system, solved.schedule().slices()).size();
            }
        }
        assertTrue(before > 1000 && after < 0.9 * before, after + " of " + before);
    }
}
