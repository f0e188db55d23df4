package org.hms.scheduler.internal.fluid.ordering;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import org.hms.scheduler.Systems;
import org.hms.scheduler.internal.instance.Run;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.Test;

class ClockRaisingTest {
    private static final Rational LOW = Systems.mhz(500);
    private static final Rational HIGH = Systems.mhz(1000);

    private static ClockRaising raising(String task, List<Run> runs) {
        TaskSystem system = Systems.system(
                        Systems.platform(
                                Systems.clocked(Systems.cluster("cpu", 2, 0, 500, 30, 1000, 200), true, Rational.ZERO)),
                        task,
                        "2 10")
                .withTick(Systems.ms("1"));
        runs.addAll(List.of(new Run(0, 0, 0, 0, 8, LOW), new Run(1, 1, 0, 1, 5, LOW)));
        return new ClockRaising(new Speeds(Specification.of(system), system.tick()), runs);
    }

    @Test
    void theWholeClusterRunsFasterForAsLongAsTheJobNeeds() {
        List<Run> runs = new ArrayList<>();
        ClockRaising raising = raising("5 10", runs);
        assertTrue(raising.serve(0));
        assertEquals(
                List.of(
                        new Run(0, 0, 0, 0, 2, HIGH),
                        new Run(0, 0, 0, 2, 8, LOW),
                        new Run(1, 1, 0, 1, 2, HIGH),
                        new Run(1, 1, 0, 2, 5, LOW)),
                runs);
        assertEquals(3 * 0.17, raising.energy(), 1e-12);
    }

    @Test
    void aJobThatLacksWorkAtTheTopLevelIsNotServed() {
        assertFalse(raising("9 10", new ArrayList<>()).serve(0));
    }
}
