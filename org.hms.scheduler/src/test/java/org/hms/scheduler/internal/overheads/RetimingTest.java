package org.hms.scheduler.internal.overheads;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.hms.scheduler.Systems;
import org.hms.scheduler.Tables;
import org.hms.scheduler.internal.check.Verifier;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RetimingTest {
    private static final String ORDER = "cpu 0 0 %1$d t1 0 500; cpu 0 %1$d %2$d t1 0 1000; cpu 0 %2$d 1000 t2 0 1000";

    private static TaskSystem system(String wcet) {
        Cluster cpu = Systems.clocked(Systems.cluster("cpu", 1, 0, 500, 30, 1000, 200), false, Systems.us(20));
        return Systems.withOverheads(
                Systems.system(Systems.platform(cpu), wcet + " 1", "0.1 1"),
                Systems.us(1),
                Systems.us(5),
                Rational.ZERO);
    }

    private static List<Slice> inOrder(int change, int handover) {
        return Tables.slices(String.format(Locale.ROOT, ORDER, change, handover));
    }

    private static Retiming retiming(TaskSystem system) {
        return new Retiming(
                Specification.of(system),
                new Speeds(Specification.of(system), system.tick()),
                new SliceOrder(Specification.of(system), inOrder(300, 800), Monitor.NONE));
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.5", "0.65", "0.8"})
    void itIsWithinAFewTicksOfTheBestTimesForItsOrder(String wcet) {
        TaskSystem system = system(wcet);
        Specification specification = Specification.of(system);
        double least = IntStream.range(1, 895)
                .mapToObj(change -> Verifier.measure(specification, inOrder(change, 895), List.of()))
                .filter(Audit::isValid)
                .mapToDouble(Audit::energy)
                .min()
                .orElseThrow();
        Retiming retiming = retiming(system);
        List<Slice> slices = retiming.solve(Monitor.NONE);
        assertTrue(retiming.isSound());
        assertEquals(least, Tables.energy(specification, slices), 5 * 1e-6 * 0.2);
    }

    @Test
    void itSaysWhenTheOverheadsDoNotFit() {
        Retiming retiming = retiming(system("0.86"));
        retiming.solve(Monitor.NONE);
        assertFalse(retiming.isSound());
    }
}
