package org.hms.scheduler.internal.sequence;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.Systems;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.InterruptTerms;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.Test;

class PartitionTest {
    private static Specification.Builder pinned(String... tasks) {
        Cluster cpu = Systems.clocked(Systems.cluster("cpu", 2, 0, 500, 70, 1000, 260), true, Systems.us(40));
        TaskSystem system = Systems.system(Systems.platform(cpu), tasks).withTick(Systems.us(1));
        Specification.Builder builder = Specification.builder(system);
        system.tasks().forEach(task -> builder.pinned(task.name()));
        return builder;
    }

    private static SearchSpace space(Specification system) {
        return SearchSpace.of(system, InterruptTerms.quickest(system), List.of())
                .orElseThrow();
    }

    private static Packing.Plan best(Specification system) {
        SearchSpace space = space(system);
        Packing packing = new Packing(space);
        return Partition.near(space, packing, space.topLevels(), new Budget(Monitor.NONE, null))
                .get(0);
    }

    @Test
    void findsTheOnePackingThatFitsTheLowLevel() {
        Specification system = pinned("2.45 10", "1.95 10", "1.5 10", "1.45 10", "1.25 10", "1.2 10")
                .build();
        int[] low = {0};
        assertEquals(
                Double.POSITIVE_INFINITY,
                new Packing(space(system)).plan(low, false).energy());
        assertArrayEquals(low, best(system).levels());
        assertTrue(Scheduler.solve(system).table().orElseThrow().slices().stream()
                .allMatch(slice -> slice.frequency().equals(Systems.mhz(500))));
    }

    @Test
    void keepsAPathOfPrecedencesWithinItsDeadline() {
        assertArrayEquals(new int[] {0}, best(pinned("3 10", "3 10").build()).levels());
        assertArrayEquals(
                new int[] {1},
                best(pinned("3 10", "3 10").after("t2", "t1").build()).levels());
    }
}
