package org.hms.scheduler.internal.check;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.hms.scheduler.Systems;
import org.hms.scheduler.Tables;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.ClusterPower;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.SleepState;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rule 13 and the energy, for a job in [4, 6] of 10 ms on the first of two cores. */
class SleepRuleTest {
    private static final SleepState OFF =
            new SleepState("off", Rational.parse("0.002"), Systems.ms("1"), Systems.ms("1"), Systems.ms("3"));
    private static final SleepState DEEP =
            new SleepState("deep", Rational.ZERO, Systems.ms("20"), Systems.ms("20"), Systems.ms("50"));
    private static final SleepState DOWN =
            new SleepState("down", Rational.parse("0.01"), Systems.ms("1"), Systems.ms("1.5"), Systems.ms("4"));

    private static Audit audit(List<SleepState> ofCores, String sleeps) {
        TaskSystem system = Systems.system(Systems.platform(Systems.cluster("cpu", 2, 10, 500, 35, 1000, 110)), "1 10")
                .withTick(Systems.ms("1"));
        Specification specification = Specification.builder(system)
                .power("cpu", new ClusterPower(Rational.parse("0.05"), ofCores, List.of(DOWN)))
                .draws("t1", "cpu", Rational.parse("0.21"))
                .build();
        return Verifier.measure(specification, Tables.slices("cpu 0 4 6 t1 0 500"), Tables.sleeps(sleeps));
    }

    @ParameterizedTest
    @CsvSource({
        "valid, cpu 0 6 14 off",
        "valid, cpu 0 0 2 off; cpu 0 2 4 off",
        "shorter than the 2 ms, cpu 0 0 1 off",
        "valid, cpu 1 3 13 deep",
        "shorter than the 40 ms, cpu 1 3 12 deep",
        "overlaps, cpu 0 5 9 off",
        "overlaps, cpu 0 6 15 off",
        "overlaps, cpu 1 8 12 off; cpu 1 1 4 off",
        "starts outside, cpu 1 10 13 off",
        "starts outside, cpu 1 -1 3 off",
        "longer than it, cpu 1 0 11 off",
        "is empty, cpu 1 3 3 off",
        "names a core, cpu 2 0 4 off",
        "names a cluster, gpu 0 0 4 off",
        "no core sleep, cpu 1 0 4 down",
        "no cluster sleep, cpu - 0 4 off",
        "valid, cpu 0 6 14 off; cpu 1 5 15 deep; cpu - 6 14 down",
        "valid, cpu 0 6 14 off; cpu 1 9 14 off; cpu - 1 4 down",
        "shorter than the 2.5 ms, cpu 0 6 14 off; cpu 1 0 10 off; cpu - 0 2 down",
        "Core 1 is awake, cpu 0 6 14 off; cpu - 6 14 down",
        "Core 1 is awake, cpu 0 6 14 off; cpu 1 9 13 off; cpu - 1 4 down",
        "Core 1 is awake, cpu 0 6 14 off; cpu 1 7 14 off; cpu - 6 14 down",
        "Core 0 is awake, cpu 0 0 2 off; cpu 0 2 4 off; cpu 1 0 10 off; cpu - 0 4 down",
        "overlaps, cpu 0 6 14 off; cpu 1 0 10 off; cpu - 6 12 down; cpu - 1 4 down"
    })
    void eachKindOfDamageIsFound(String expected, String sleeps) {
        Tables.assertVerdict(expected, audit(List.of(OFF, DEEP), sleeps));
    }

    @ParameterizedTest
    @CsvSource({"valid, cpu - 6 14 down", "overlaps, cpu - 6 15 down", "overlaps, cpu - 0 10 down"})
    void withoutCoreStatesAClusterSleepsWheneverItIsIdle(String expected, String sleeps) {
        Tables.assertVerdict(expected, audit(List.of(), sleeps));
    }

    @ParameterizedTest
    @CsvSource({
        "'', 800",
        "cpu 0 6 14 off, 760",
        "cpu 0 0 2 off, 808",
        "cpu 1 0 10 deep, 700",
        "cpu 0 6 14 off; cpu 1 0 10 deep; cpu - 6 14 down, 500"
    })
    void aSleepSavesPastItsResidency(String sleeps, double microjoules) {
        Audit audit = audit(List.of(OFF, DEEP), sleeps);
        assertEquals(microjoules / 1e6, audit.energy(), 1e-15);
        Audit.EnergySplit split = audit.energySplit();
        assertEquals(120e-6, split.work(), 1e-15);
        assertEquals(
                microjoules / 1e6, split.work() + split.idle() + split.base() + split.sleep() + split.waking(), 1e-15);
    }
}
