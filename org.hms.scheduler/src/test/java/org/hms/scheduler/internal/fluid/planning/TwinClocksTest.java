package org.hms.scheduler.internal.fluid.planning;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import org.hms.scheduler.Systems;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.Test;

class TwinClocksTest {
    private static final Map<List<Integer>, Double> TOGETHER = Map.of(List.of(0, 0), 0.75, List.of(1, 1), 0.25);

    private static Speeds speeds(int secondPower) {
        TaskSystem system = Systems.system(
                Systems.platform(
                        Systems.clocked(Systems.cluster("a", 2, 0, 500, 30, 1000, 200), true, Rational.ZERO),
                        Systems.clocked(Systems.cluster("b", 2, 0, 500, 30, 1000, secondPower), true, Rational.ZERO)),
                "1 10",
                "1 10");
        return new Speeds(Specification.of(system), system.tick());
    }

    @Test
    void oneOfTwoLikeClustersHoldsItsLevel() {
        assertEquals(Map.of(List.of(0, 0), 0.5, List.of(1, 0), 0.5), TwinClocks.apart(TOGETHER, speeds(200)));
    }

    @Test
    void clustersThatDifferKeepTheirPhases() {
        assertEquals(TOGETHER, TwinClocks.apart(TOGETHER, speeds(210)));
    }
}
