package org.hms.scheduler.internal.fluid.planning;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import org.hms.scheduler.Systems;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.relaxation.Grouping;
import org.hms.scheduler.model.Specification;
import org.junit.jupiter.api.Test;

class LayoutTest {
    private static final List<Integer> SLOW = List.of(0);
    private static final List<Integer> FAST = List.of(1);

    /** Two frames of 10 ms, each with 30% of the fast phase. */
    private static Map<Long, List<Integer>> starts(boolean mirrored) {
        Workload workload = new Workload(
                Specification.of(Systems.system(Systems.platform(Systems.big(2)), "1 10", "1 20")), Systems.ms("1"));
        Grouping all = new Grouping(workload, interval -> 0);
        return new Layout(all, 10, 0, mirrored).starts(all, List.of(Map.of(SLOW, 0.7, FAST, 0.3)));
    }

    @Test
    void mirroredFramesMeetInTheSamePhase() {
        assertEquals(Map.of(0L, SLOW, 7L, FAST, 10L, FAST, 13L, SLOW), starts(true));
    }

    @Test
    void otherFramesStartInTheirFastestPhase() {
        assertEquals(Map.of(0L, FAST, 3L, SLOW, 10L, FAST, 13L, SLOW), starts(false));
    }
}
