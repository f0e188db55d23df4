package org.hms.scheduler.internal.fluid.planning;

import static org.hms.scheduler.RandomSystems.Feature.AFFINITIES;
import static org.hms.scheduler.RandomSystems.Feature.LONG_DEADLINES;
import static org.hms.scheduler.RandomSystems.Feature.SHARED_CLOCKS;
import static org.hms.scheduler.RandomSystems.Feature.SINGLE_JOBS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import org.hms.scheduler.EngineSets;
import org.hms.scheduler.RandomSystems;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.Systems;
import org.hms.scheduler.internal.instance.Tasks;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.PowerCurve;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Result;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlannerTest {
    private static final Platform ONE_CORE = Systems.platform(Systems.cpu(1));
    private static final Platform SWAPPING =
            Systems.platform(Systems.cluster("big", 1, 0, 1000, 500), Systems.cluster("little", 1, 0, 200, 40));

    @ParameterizedTest
    @CsvSource({"1, 30, 3000", "2, 40, 1500", "3, 30, 4200"})
    void largeSetsGetOptimalTablesWithFewSlices(long seed, int tasks, int thousandths) {
        TaskSystem system = EngineSets.system(seed, tasks, thousandths, true);
        Schedule table = Systems.table(system);
        assertTrue(table.gap() <= 1e-4, "The gap is " + table.gap());
        assertTrue(
                table.slices().size() <= 3 * Specification.of(system).jobCount().intValue(),
                table.slices().size() + " slices");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aHeavyTaskLeavesALargeSetOptimal(boolean sharedClocks) {
        double gap = Systems.table(EngineSets.withHeavyTask(1, sharedClocks, Rational.ZERO))
                .gap();
        assertTrue(gap <= 1e-4, "The gap is " + gap);
    }

    @Test
    void aJobGetsNoSecondLevelForAFewNanoseconds() {
        // Whole ticks at 1600 MHz do a little more than the work, and the rest would run at 1300 MHz.
        TaskSystem system = Systems.system(Systems.platform(Systems.big(1)), "0.9999995 1");
        assertEquals(
                List.of(Systems.mhz(1600)),
                Systems.table(system).slices().stream().map(Slice::frequency).toList());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void roundingLeavesHardlyAnySlivers(int seed) {
        Schedule table = Systems.table(EngineSets.system(seed, 39, 4200, true));
        long slivers =
                table.slices().stream().filter(slice -> slice.length() < 10).count();
        assertTrue(
                slivers <= table.slices().size() / 100,
                slivers + " of " + table.slices().size());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void exactlyFullPlatformsOfTwoSpeedsGetTables(int seed) {
        TaskSystem system = EngineSets.system(seed, 26, 5500, false);
        assertEquals(Rational.ONE, Scheduler.analyse(system, Monitor.NONE).headroom());
        assertEquals(0.1 * 4 * (1.142 + 0.134), Systems.table(system).energy(), 1e-12);
    }

    @Test
    void fullLoadNeedsNoTolerance() {
        assertEquals(
                3e-5,
                Systems.table(Systems.system(ONE_CORE, "0.1 0.3", "0.2 0.3")).energy(),
                1e-15);
        assertEquals(
                0.0084,
                Systems.table(Systems.system(Systems.platform(Systems.cpu(2)), "1 3", "1 6", "5 7", "11 14"))
                        .energy(),
                1e-15);
        assertEquals(
                0.0054, Systems.table(Systems.system(SWAPPING, "6 10", "6 10")).energy(), 1e-15);
    }

    @Test
    void aFullSystemInRoundNumbersGetsItsRoundTable() {
        Platform platform = Systems.platform(
                Systems.cluster("a", 1, 5, 500, 200, 1000, 1000),
                Systems.cluster("b", 1, 5, 166, 111, 333, 333),
                Systems.cluster("c", 2, 5, 150, 100, 300, 600),
                Systems.cluster("d", 2, 5, 500, 333, 1000, 3000));
        TaskSystem system = Systems.system(
                platform,
                "0.666 0 2",
                "0.333 0 1 2",
                "2.3 0 3",
                "1.6 0 3",
                "0.3 0 1",
                "3 0 3",
                "2 0 2 1",
                "1.3 0 2 1",
                "0.3 0 1");
        Result result = Scheduler.solve(Specification.of(system));
        assertTrue(result.table().orElseThrow().gap() <= 1e-4);
        assertEquals(
                List.of("longer ticks"),
                result.steps().stream()
                        .filter(Result.Step::gaveTable)
                        .map(Result.Step::strategy)
                        .toList());
    }

    @Test
    void longDeadlinesFillACoreThatPeriodsAloneWouldOverload() {
        TaskSystem system = Systems.system(ONE_CORE, "1 2 6", "4 8 4");
        assertEquals(0.0008, Systems.table(system).energy(), 1e-15);
        assertEquals(
                Problem.INFEASIBLE,
                Systems.refusal(Tasks.withinPeriods(Specification.of(system)).system())
                        .code());
    }

    @Test
    void microsecondsMayStandBesideSeconds() {
        TaskSystem system = Systems.system(
                Systems.platform(Systems.big(1), Systems.little(2)),
                "0.003 10 0.005",
                "0.001 10 0.02 3",
                "4000 10000 9000",
                "1500 5000 4100 70");
        assertTrue(Systems.table(system).gap() <= 1e-4);
    }

    @Test
    void windowsMayWrapAndPeriodsNeedNoWholeTicks() {
        assertEquals(
                0.001,
                Systems.table(Systems.system(ONE_CORE, "5 10 5 3", "5 10 5 38")).energy(),
                1e-15);
        Task third = Task.periodic("third", Systems.ms("40"), Rational.of(1, 3), Rational.of(1, 3), Rational.ZERO);
        assertEquals(
                1_000_000_000,
                Systems.table(Systems.plus(Systems.system(ONE_CORE, "1 50"), third))
                        .horizonTicks());
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.1", "3", "9.9"})
    void powersMaySpanManyOrdersOfMagnitude(String wcet) {
        PowerCurve cubic =
                new PowerCurve(Rational.of(1000), Systems.mhz(4000), Rational.ONE, Rational.of(3), Rational.ZERO);
        Cluster cpu = new Cluster("cpu", 1, Rational.ZERO, Rational.ONE, false, Rational.ZERO, List.of(), cubic);
        Schedule table = Systems.table(Systems.system(Systems.platform(cpu), wcet + " 10"));
        double optimum = 0.01 * Math.pow(Double.parseDouble(wcet) / 10, 3);
        assertEquals(optimum, table.energy(), 1e-4 * optimum);
        assertEquals(optimum, table.lowerBound(), 1e-4 * optimum);
    }

    @Test
    void aLightlyLoadedRangeHasATightBound() {
        PowerCurve curve = Systems.ideal(Systems.big(1)).range();
        Cluster cpu = new Cluster("cpu", 2, Rational.ZERO, Rational.ONE, false, Rational.ZERO, List.of(), curve);
        assertTrue(Systems.table(Systems.system(Systems.platform(cpu), "0.1 1000", "0.2 500 400"))
                        .gap()
                <= 2e-5);
    }

    @Test
    void theBoundIsThatOfContinuousTimeAtAnyTick() {
        TaskSystem system =
                Systems.system(Systems.platform(Systems.cluster("cpu", 1, 0, 500, 30, 1000, 200)), "1.5 0 2.5");
        double optimum = Systems.table(system).energy();
        assertEquals(optimum, Systems.table(system.withTick(Systems.ms("1"))).lowerBound(), 1e-4 * optimum);
    }

    @Test
    void aCoarseTickIsNamedWithOneThatWorks() {
        TaskSystem system = Systems.system(ONE_CORE, "1.5 4", "2.5 4").withTick(Systems.ms("1"));
        Problem problem = Systems.refusal(system);
        assertEquals(Problem.COARSE_TICK, problem.code());
        assertEquals("Set the tick to 500 us.", problem.advice());
        Systems.table(problem.remedies().get(0).applyTo(system));
    }

    @Test
    void aSharedClockCostsWhatTheLightTaskCannotSave() {
        Cluster cpu = Systems.cluster("cpu", 2, 1, 500, 30, 1000, 200);
        assertEquals(
                0.002126,
                Systems.table(Systems.system(Systems.platform(cpu), "10 10", "2 10"))
                        .energy(),
                1e-9);
        Platform shared = Systems.platform(Systems.clocked(cpu, true, Rational.ZERO));
        assertEquals(
                0.002408, Systems.table(Systems.system(shared, "10 10", "2 10")).energy(), 1e-9);
    }

    @ParameterizedTest
    @ValueSource(ints = {667, 1135})
    void roomForRoundingOnASharedClockStaysWithinThePromisedGap(int seed) {
        TaskSystem system = new RandomSystems(seed, SHARED_CLOCKS, AFFINITIES, LONG_DEADLINES, SINGLE_JOBS).system(14);
        assertTrue(Systems.table(system).gap() <= 1e-4);
    }

    @Test
    void aSpentTimeLimitStillGivesAValidTableAndItsGap() {
        TaskSystem system = EngineSets.system(3, 30, 4200, true);
        Outcome.Solved solved = assertInstanceOf(
                Outcome.Solved.class, Scheduler.solve(system, Method.LP_DVFS, Duration.ZERO, Monitor.NONE));
        assertTrue(Scheduler.verify(system, solved.schedule()).isValid());
        assertTrue(solved.schedule().lowerBound() <= Systems.table(system).energy());
        assertEquals(
                solved.schedule().gap() > 1e-4, solved.notes().stream().anyMatch(note -> note.contains("time limit")));
    }

    @Test
    void cancellingEndsTheSearch() {
        AtomicInteger asked = new AtomicInteger();
        assertThrows(
                CancellationException.class,
                () -> Scheduler.solve(
                        EngineSets.system(1, 30, 3000, true),
                        Method.LP_DVFS,
                        null,
                        () -> asked.incrementAndGet() > 300));
    }
}
