package org.hms.scheduler.internal.search;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;

import java.util.List;
import java.util.stream.IntStream;
import org.hms.scheduler.RandomSpecifications;
import org.hms.scheduler.Systems;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.sequence.Sequencing;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.junit.jupiter.api.Test;

class FrameStrategyTest {
    @Test
    void askingWhetherItAppliesKeepsTheSearchOfASystemWithSporadicTasks() {
        Specification specification = IntStream.range(0, 200)
                .mapToObj(seed -> new RandomSpecifications(seed).small())
                .filter(drawn -> !drawn.rules().isEmpty())
                .map(drawn -> drawn.withSystem(Systems.plus(
                        drawn.system(),
                        Task.sporadic(
                                "alarm",
                                Systems.us(10),
                                drawn.system().horizon(),
                                drawn.system().horizon()))))
                .filter(drawn -> firstTable(drawn).hasTable())
                .findFirst()
                .orElseThrow();
        Search search = firstTable(specification);
        Sequencing before = search.sequencings().latest().orElseThrow();
        assertFalse(new FrameStrategy(true).appliesTo(search));
        assertSame(before, search.sequencings().latest().orElseThrow());
    }

    private static Search firstTable(Specification specification) {
        return new Search(specification, Method.LP_DVFS, Aim.OPTIMUM, new Budget(Monitor.NONE, null))
                .run(List.of(new FirstTableStrategy(false)));
    }
}
