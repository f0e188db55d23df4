package org.hms.scheduler.internal.fluid.placement;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.List;
import java.util.stream.IntStream;
import org.hms.scheduler.RandomSystems;
import org.hms.scheduler.Systems;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.Test;

class HoleFillingTest {
    private static final Platform ONE_CORE = Systems.platform(Systems.cluster("cpu", 1, 0, 500, 30, 1000, 200));

    private static HoleFilling fill(Bench bench) {
        HoleFilling holes = new HoleFilling(
                bench.placement(), bench.balance(), bench.optimality(), 1, new Budget(Monitor.NONE, null));
        holes.run(0);
        bench.assertOrderable();
        return holes;
    }

    @Test
    void aJobThatCannotReachAHoleGetsItsTicksThroughAnother() {
        Bench bench = Bench.of(Systems.system(ONE_CORE, "4 10 6", "2 10").withTick(Systems.ms("1")));
        bench.placement().add(0, 0, 0, 4);
        bench.placement().add(1, 0, 0, 2);
        bench.placement().add(1, 1, 0, 2);
        HoleFilling holes = fill(bench);
        assertEquals(List.of(6L, 4L), List.of(bench.ticks(0), bench.ticks(1)));
        assertFalse(holes.isStarved(1, 0));
    }

    @Test
    void theListsOfActiveJobsAgreeWithTheWindows() {
        for (int seed = 0; seed < 50; seed++) {
            TaskSystem system = new RandomSystems(seed, RandomSystems.Feature.LONG_DEADLINES).system(10);
            Workload workload = new Workload(Specification.of(system), system.tick());
            ActiveJobs active = new ActiveJobs(workload);
            List<List<Integer>> listed = IntStream.range(0, workload.intervals())
                    .mapToObj(interval -> IntStream.range(active.from(interval), active.to(interval))
                            .map(place -> active.at(place, interval))
                            .filter(job -> job >= 0)
                            .boxed()
                            .toList())
                    .toList();
            assertEquals(workload.activeJobs(), listed, "Seed " + seed);
        }
    }
}
