package org.hms.scheduler.internal.check;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.hms.scheduler.RandomSystems;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.Systems;
import org.hms.scheduler.internal.instance.Slices;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerifierTest {
    private static final Cluster CPU = Systems.cluster("cpu", 2, 0, 500, 30, 1000, 200);
    private static final TaskSystem SYSTEM = Systems.system(
                    Systems.platform(CPU, Systems.cluster("dsp", 1, 0, 1000, 50)), "2 5", "4 10 8")
            .withTick(Systems.ms("1"));
    private static final String VALID = "cpu 0 0 2 t1 0 1000; cpu 0 5 9 t1 1 500; cpu 1 0 4 t2 0 1000";

    private static Schedule table(TaskSystem system, String slices) {
        List<Slice> rows = Arrays.stream(slices.split(";"))
                .map(row -> row.trim().split(" "))
                .map(cell -> new Slice(
                        cell[0],
                        Integer.parseInt(cell[1]),
                        Long.parseLong(cell[2]),
                        Long.parseLong(cell[3]),
                        cell[4],
                        Integer.parseInt(cell[5]),
                        Systems.mhz(Long.parseLong(cell[6]))))
                .toList();
        return new Schedule(
                "S",
                "test",
                system.tick(),
                Specification.of(system).horizon().over(system.tick()).ceil().longValue(),
                0,
                0,
                rows,
                List.of(),
                null);
    }

    private static void assertVerdict(String expected, Audit verification) {
        assertTrue(
                expected.equals("valid")
                        ? verification.isValid()
                        : String.join(" ", verification.violations()).contains(expected),
                verification.violations()::toString);
    }

    private static void assertVerdict(String expected, TaskSystem system, String slices) {
        assertVerdict(expected, measure(system, table(system, slices)));
    }

    @ParameterizedTest
    @CsvSource({
        "valid, cpu 1 0 4 t2 0 1000",
        "valid, cpu 1 0 2 t2 0 1000; dsp 0 6 8 t2 0 1000",
        "lacks 1 ms, cpu 1 0 3 t2 0 1000",
        "lacks 2 ms, cpu 1 0 4 t2 0 500",
        "it has no slice, dsp 0 2 3 t1 0 1000",
        "outside its job's window, cpu 1 5 9 t2 0 1000",
        "outside the horizon, cpu 1 8 12 t2 0 1000",
        "is empty, cpu 1 4 4 t2 0 1000",
        "share a core, cpu 0 1 5 t2 0 1000",
        "two cores at once, cpu 1 0 2 t2 0 1000; dsp 0 1 3 t2 0 1000",
        "frequency that the cluster, cpu 1 0 4 t2 0 1200",
        "core that the cluster, cpu 2 0 4 t2 0 1000",
        "names a cluster, gpu 0 0 4 t2 0 1000",
        "names a task, cpu 1 0 4 t9 0 1000",
        "names no job, cpu 1 0 4 t2 1 1000"
    })
    void eachKindOfDamageIsFound(String expected, String secondTask) {
        assertVerdict(expected, SYSTEM, "cpu 0 0 2 t1 0 1000; cpu 0 5 9 t1 1 500; " + secondTask);
    }

    @Test
    void theStatedFiguresAreChecked() {
        List<Slice> slices = table(SYSTEM, VALID).slices();
        assertVerdict(
                "valid",
                Scheduler.verify(
                        SYSTEM, new Schedule("S", "", SYSTEM.tick(), 10, 0.00132, 0.001, slices, List.of(), null)));
        assertVerdict(
                "its slices use",
                Scheduler.verify(
                        SYSTEM, new Schedule("S", "", SYSTEM.tick(), 10, 0.00131, 0.001, slices, List.of(), null)));
        assertVerdict(
                "above its energy",
                Scheduler.verify(
                        SYSTEM, new Schedule("S", "", SYSTEM.tick(), 10, 0.00132, 0.002, slices, List.of(), null)));
        assertVerdict(
                "horizon is 25",
                Scheduler.verify(
                        SYSTEM, new Schedule("S", "", SYSTEM.tick(), 25, 0.00132, 0.001, slices, List.of(), null)));
        assertVerdict(
                "tick is 1 us",
                Scheduler.verify(
                        SYSTEM, new Schedule("S", "", Systems.us(1), 10, 0.00132, 0.001, slices, List.of(), null)));
        assertVerdict(
                "for system T",
                Scheduler.verify(
                        SYSTEM, new Schedule("T", "", SYSTEM.tick(), 10, 0.00132, 0.001, slices, List.of(), null)));
    }

    @Test
    void affinitiesAreChecked() {
        Task second = SYSTEM.tasks().get(1);
        assertVerdict(
                "only on dsp",
                SYSTEM.withTasks(List.of(SYSTEM.tasks().get(0), Systems.bound(second, "dsp", Map.of()))),
                VALID);
        assertVerdict(
                "lacks 800 us",
                SYSTEM.withTasks(
                        List.of(SYSTEM.tasks().get(0), Systems.bound(second, null, Map.of("cpu", Systems.ms("5"))))),
                VALID);
    }

    @ParameterizedTest
    @CsvSource({
        "valid, cpu 0 3 5 t1 0 1000; cpu 0 5 7 t1 1 1000",
        "out of order, cpu 0 7 9 t1 0 1000; cpu 0 5 7 t1 1 1000",
        "out of order, cpu 0 0 2 t1 0 1000; cpu 0 2 4 t1 1 1000",
        "valid, cpu 0 2 4 t1 0 1000; cpu 0 0 2 t1 1 1000"
    })
    void jobsRunInOrderRoundTheEndToo(String expected, String slices) {
        assertVerdict(
                expected,
                Systems.system(SYSTEM.platform(), "2 5 10", "1 10").withTick(SYSTEM.tick()),
                slices + "; dsp 0 0 1 t2 0 1000");
    }

    @Test
    void aSharedClockHasOneFrequency() {
        TaskSystem shared = SYSTEM.withPlatform(Systems.platform(Systems.clocked(CPU, true, Rational.ZERO)));
        assertVerdict("valid", shared, VALID);
        assertVerdict("two frequencies", shared, VALID.replace("cpu 1 0 4", "cpu 1 2 6"));
    }

    @ParameterizedTest
    @CsvSource({
        "valid, cpu 0 0 41 t1 0 1000",
        "lacks 100 us, cpu 0 0 40 t1 0 1000",
        "valid, cpu 0 0 20 t1 0 1000; cpu 0 20 41 t1 0 1000",
        "lacks 100 us, cpu 0 0 20 t1 0 1000; cpu 0 21 42 t1 0 1000",
        "valid, cpu 0 0 20 t1 0 1000; cpu 1 20 45 t1 0 1000",
        "lacks 100 us, cpu 0 0 20 t1 0 1000; cpu 1 20 44 t1 0 1000",
        "shorter than its overhead, cpu 0 0 50 t1 0 1000; cpu 1 50 53 t1 0 1000",
        "valid, cpu 0 0 26 t1 0 1000; cpu 0 26 71 t1 0 500",
        "lacks 50 us, cpu 0 0 26 t1 0 1000; cpu 0 26 70 t1 0 500"
    })
    void overheadsAreChargedToTheTick(String expected, String slices) {
        TaskSystem system = Systems.system(Systems.platform(Systems.clocked(CPU, false, Systems.us(500))), "4 10");
        assertVerdict(
                expected, Systems.withOverheads(system, Systems.us(100), Systems.us(100), Systems.us(300)), slices);
    }

    @ParameterizedTest
    @CsvSource({
        "valid, 5, cpu 0 0 1 s 0 1000; cpu 0 5 6 s 1 1000",
        "too little work, 5, cpu 0 0 1 s 0 1000; cpu 0 4 5 s 1 1000",
        "too little work, 5, cpu 0 0 2 s 0 1000",
        "too little work, 5, cpu 0 0 1 s 0 1000; cpu 0 5 6 s 1 500",
        "valid, 9, cpu 0 0 2 s 0 1000",
        "too little work, 8, cpu 0 0 2 s 0 1000",
        "too little work, 100, cpu 0 0 1 s 0 1000"
    })
    void aReservationMustServeEveryArrivalPattern(String expected, String deadline, String slots) {
        Task sporadic = Task.sporadic("s", Systems.ms("1"), Systems.ms("5"), Systems.ms(deadline));
        assertVerdict(
                expected,
                Systems.plus(Systems.system(SYSTEM.platform(), "1 10").withTick(SYSTEM.tick()), sporadic),
                slots + "; dsp 0 0 1 t1 0 1000");
    }

    @Test
    void shorteningAnyJobOfAnOptimalTableIsFound() {
        Random random = new Random(2);
        int shortened = 0;
        for (int seed = 0; seed < 15; seed++) {
            TaskSystem system = new RandomSystems(seed, RandomSystems.Feature.AFFINITIES).system(5);
            if (Scheduler.solve(system) instanceof Outcome.Solved solved) {
                List<Slice> slices = new ArrayList<>(solved.schedule().slices());
                Slice victim = slices.remove(random.nextInt(slices.size()));
                if (victim.length() > 20) {
                    shortened++;
                    slices.add(Slices.moved(victim, victim.core(), victim.start(), victim.end() - 20));
                    assertVerdict(
                            "misses its deadline",
                            measure(
                                    system,
                                    new Schedule(
                                            "S",
                                            "",
                                            system.tick(),
                                            solved.schedule().horizonTicks(),
                                            0,
                                            0,
                                            slices,
                                            List.of(),
                                            null)));
                }
            }
        }
        assertTrue(shortened >= 10, shortened + " tables were tried");
    }

    @Test
    void aShortTableOfAHugeSystemIsRejectedWithoutUnrollingIt() {
        assertVerdict(
                "Job 1 of t1 misses its deadline",
                Systems.system(SYSTEM.platform(), "0.0001 0.001", "1 2000000"),
                "cpu 0 0 100 t1 0 1000");
    }

    private static Audit measure(TaskSystem system, Schedule table) {
        return Verifier.measure(Specification.of(system), table.slices(), List.of());
    }
}
