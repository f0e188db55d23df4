package org.hms.scheduler;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hms.scheduler.internal.check.Verifier;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.internal.review.Revision;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.ChangePoints;
import org.hms.scheduler.model.Channel;
import org.hms.scheduler.model.Interrupt;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.ModesResult;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Change points: what the verifier accepts as one, and that the search leaves enough of them. */
class ModesTest {
    private static final Rational MS = Systems.ms("1");

    private static Specification.Builder mode(String name, Rational tick, Rational switchTime, String... tasks) {
        Platform platform =
                Systems.platform(Systems.clocked(Systems.cluster("cpu", 2, 20, 500, 70, 1000, 260), false, switchTime));
        return Specification.builder(new TaskSystem(
                name, platform, Systems.system(platform, tasks).tasks(), tick, Rational.ZERO, Rational.ZERO));
    }

    private static Modes pair(Specification.Builder first, Specification.Builder second, String within) {
        return new Modes(
                "M",
                List.of(
                        new Modes.Mode(first.battery(Rational.of(10)).build(), Rational.of(1, 4)),
                        new Modes.Mode(second.build(), Rational.of(3, 4))),
                List.of(
                        new Modes.Change("A", "B", Systems.ms(within)),
                        new Modes.Change("B", "A", Systems.ms("1000"))));
    }

    private static Schedule table(Specification system, String slices) {
        Audit audit = Verifier.measure(system, Tables.slices(slices), List.of());
        assertEquals(List.of(), audit.violations());
        return new Schedule(
                system.name(),
                "",
                system.tick(),
                system.horizonTicks(),
                audit.energy(),
                0,
                Tables.slices(slices),
                List.of(),
                null);
    }

    private static void assertVerdict(String expected, Modes both, String old, String next, long point) {
        Modes modes = new Modes("M", both.modes(), both.changes().subList(0, 1));
        List<String> violations = Scheduler.verify(
                        modes,
                        Map.of("A", table(modes.specification("A"), old), "B", table(modes.specification("B"), next)),
                        List.of(new ChangePoints("A", "B", 10, List.of(point))))
                .violations();
        assertTrue(
                expected.equals("valid")
                        ? violations.isEmpty()
                        : violations.toString().contains(expected),
                violations::toString);
    }

    @ParameterizedTest
    @CsvSource({
        "0, 10, valid",
        "1, 10, of A is under way",
        "2, 10, would be lost or run twice",
        "4, 10, of B is under way",
        "5, 10, valid",
        "5, 9.9, can take 10 ms",
        "10, 10, below their cycle"
    })
    void aPointCutsNoJobAndLosesNone(long point, String within, String verdict) {
        assertVerdict(
                verdict,
                pair(mode("A", MS, Rational.ZERO, "2 10"), mode("B", MS, Rational.ZERO, "2 10"), within),
                "cpu 0 0 2 t1 0",
                "cpu 0 3 5 t1 0",
                point);
    }

    @ParameterizedTest
    @CsvSource({"true, wait of B is under way", "false, after one of t1 that never ran"})
    void aPointLiesNeitherInAWaitNorAfterADroppedJobThatIsAwaited(boolean waits, String verdict) {
        Specification.Builder next =
                mode("B", MS, Rational.ZERO, "1 10 9", "1 10").after("t2", "t1");
        assertVerdict(
                verdict,
                pair(mode("A", MS, Rational.ZERO, "1 10"), waits ? next.waits("t2", "t1", MS, null) : next, "10"),
                "cpu 0 0 1 t1 0",
                "cpu 0 0 1 t1 0; cpu 0 5 6 t2 0",
                3);
    }

    @ParameterizedTest
    @CsvSource({"4, 1000, valid", "4, 500, would not be ready", "3, 500, valid"})
    void aCoreHasTimeToSwitchBeforeItsNextSlice(long point, int megahertz, String verdict) {
        assertVerdict(
                verdict,
                pair(mode("A", MS, MS, "1 10"), mode("B", MS, MS, "1 10 9"), "11"),
                "cpu 0 0 1 t1 0",
                "cpu 0 4 6 t1 0 " + megahertz,
                point);
    }

    @ParameterizedTest
    @CsvSource({"1, valid", "2, a start jitter of 2 ms"})
    void aTaskThatGoesOnKeepsItsJitterOverBothTables(int start, String verdict) {
        assertVerdict(
                verdict,
                pair(
                        mode("A", MS, Rational.ZERO, "1 10").startJitter("t1", Rational.ZERO),
                        mode("B", MS, Rational.ZERO, "1 10").startJitter("t1", MS),
                        "10"),
                "cpu 0 0 1 t1 0",
                "cpu 0 " + start + " " + (start + 1) + " t1 0",
                0);
    }

    @ParameterizedTest
    @CsvSource({"1000, valid", "500, can take 2 ms to be served"})
    void anotherModesFrequencyAddsASwitchToAnInterruptsLatency(int megahertz, String verdict) {
        Interrupt interrupt = new Interrupt("i", MS, MS.times(50), MS, 0, new Audit.Core("cpu", 0), null);
        assertVerdict(
                verdict,
                pair(mode("A", MS, MS, "1 10").add(interrupt), mode("B", MS, MS, "1 10 9"), "11"),
                "cpu 0 0 2 t1 0",
                "cpu 0 4 6 t1 0 " + megahertz,
                0);
    }

    private static ModesResult.Solved verified(Modes modes, ModesResult result) {
        ModesResult.Solved solved = assertInstanceOf(ModesResult.Solved.class, result, modes::toString);
        Map<String, Schedule> tables = new HashMap<>();
        solved.tables().forEach((name, own) -> tables.put(name, own.table().orElseThrow()));
        assertEquals(
                List.of(), Scheduler.verify(modes, tables, solved.changes()).violations());
        return solved;
    }

    @Test
    void pointsThatCutNoWindowCostNothing() {
        Modes modes = pair(
                mode("A", Systems.us(1), Rational.ZERO, "3 10", "9 20"),
                mode("B", Systems.us(1), Rational.ZERO, "3 10"),
                "20");
        ModesResult.Solved solved = verified(modes, Scheduler.solve(modes, Method.LP_DVFS, null, Monitor.NONE));
        double[] powers = Stream.of("A", "B")
                .mapToDouble(name -> Scheduler.solve(modes.specification(name))
                        .table()
                        .orElseThrow()
                        .averagePower())
                .toArray();
        assertEquals(
                10 / (powers[0] / 4 + powers[1] * 3 / 4),
                solved.audit().batteryLife(modes).orElseThrow(),
                1e-9);
    }

    @Test
    void aSlowJobGetsOutOfTheWayOfAQuickChange() {
        Modes modes = pair(
                mode("A", Systems.us(1), Systems.us(40), "1 5", "8 100"),
                mode("B", Systems.us(1), Systems.us(40), "1 20", "8 100"),
                "11");
        assertFalse(verified(modes, Scheduler.solve(modes, Method.LP_DVFS, null, Monitor.NONE))
                .audit()
                .delays()
                .get(modes.changes().get(0))
                .isMoreThan(MS.times(11)));
    }

    @Test
    void anEditOfOneModeLeavesTheOtherAndThePointsAsTheyWere() {
        Function<String, Modes> with = wcet -> pair(
                mode("A", Systems.us(1), Systems.us(40), "1 5", "8 100", wcet + " 50"),
                mode("B", Systems.us(1), Systems.us(40), "1 5", "8 100"),
                "11");
        ModesResult.Solved first =
                verified(with.apply("2"), Scheduler.solve(with.apply("2"), Method.LP_DVFS, null, Monitor.NONE));
        Map<String, Schedule> earlier = new HashMap<>();
        first.tables().forEach((name, own) -> earlier.put(name, own.table().orElseThrow()));

        ModesResult.Solved edited =
                verified(with.apply("2.04"), Scheduler.revise(with.apply("2.04"), earlier, null, Monitor.NONE));

        assertEquals(first.changes(), edited.changes());
        assertEquals(earlier.get("B"), edited.tables().get("B").table().orElseThrow());
        String moved = edited.tables().get("A").solved().orElseThrow().notes().get(0);
        assertTrue(moved.matches("[1-4] of 23 jobs.*"), moved);

        ModesResult late =
                Revision.solve(with.apply("2.04"), earlier, new Budget(Monitor.NONE, Duration.ofSeconds(-1)));
        assertEquals(
                "No tables for " + with.apply("2").name() + " were found within the time limit.",
                assertInstanceOf(ModesResult.Refused.class, late).problem().message());
    }

    @Test
    void aJobLongerThanAChangeMayTakeIsAProof() {
        Problem problem = assertInstanceOf(
                        ModesResult.Refused.class,
                        Scheduler.settle(
                                pair(mode("A", MS, MS, "8 100"), mode("B", MS, MS, "1 20"), "8"), null, Monitor.NONE))
                .problem();
        assertEquals(Problem.INFEASIBLE, problem.code());
        assertTrue(
                problem.message().startsWith("The change A -> B can take 9 ms, more than its 8 ms. A job of t1 in A"),
                problem::message);
    }

    @Test
    void aModeWithoutATableIsNamedWithItsOwnCause() {
        Modes modes = pair(
                mode("A", MS, MS, "1 10"),
                mode("B", MS, MS, "6 10", "6 10").uses("t1", "bus").uses("t2", "bus"),
                "100");
        ModesResult.Refused refused =
                assertInstanceOf(ModesResult.Refused.class, Scheduler.settle(modes, null, Monitor.NONE));
        assertEquals(
                List.of("B", Problem.INFEASIBLE),
                List.of(refused.mode(), refused.problem().code()));
    }

    /** The second mode lacks a task of the first, and has another at half its rate. */
    @Test
    void mostRandomPairsOfFeasibleModesGetTheirPoints() {
        int tried = 0;
        int solved = 0;
        for (long seed = 0; seed < Long.getLong("rules.runs", 30); seed++) {
            Specification first = new RandomSpecifications(seed).product();
            if (first.tasks().stream().allMatch(task -> task.kind() == Task.Kind.PERIODIC)
                    && Scheduler.decide(first, Monitor.NONE).verdict() == Analysis.Verdict.FEASIBLE) {
                Specification fewer = Specifications.only(
                        first, first.tasks().stream().skip(1).map(Task::name).collect(Collectors.toSet()));
                List<Task> tasks = new ArrayList<>(fewer.tasks());
                tasks.add(Task.periodic("other", Systems.us(100), MS.times(40), MS.times(40), Rational.ZERO));
                Specification second = fewer.withSystem(new TaskSystem(
                        "B", fewer.platform(), tasks, fewer.tick(), fewer.dispatch(), fewer.migration()));
                Modes modes = new Modes(
                        "M",
                        List.of(new Modes.Mode(first, null), new Modes.Mode(second, null)),
                        List.of(new Modes.Change("S", "B", MS.times(25)), new Modes.Change("B", "S", MS.times(50))));
                ModesResult result = Scheduler.settle(modes, null, Monitor.NONE);
                tried++;
                solved += result instanceof ModesResult.Solved
                                && verified(modes, result).audit().isValid()
                        ? 1
                        : 0;
            }
        }
        assertTrue(tried >= 6 && solved >= 0.8 * tried, solved + " of " + tried);
    }

    @Test
    void aLogicalChannelSaysWhichJobReadsWhich() {
        Specification.Builder builder = mode("A", MS, Rational.ZERO, "1 5", "3 20", "2 10")
                .chain("flow", List.of("t1", "t2", "t3"))
                .add(new Channel("a", "int", "t1", List.of("t2"), true))
                .add(new Channel("b", "int", "t2", List.of("t3"), true));
        Audit.Latency latency = Verifier.measure(
                        builder.build(),
                        Tables.slices(
                                "cpu 0 0 1 t1 0; cpu 0 5 6 t1 1; cpu 0 10 11 t1 2; cpu 0 15 16 t1 3; cpu 0 1 4 t2 0; cpu 0 6 8 t3 0; cpu 0 16 18 t3 1"),
                        List.of())
                .chains()
                .get(0);
        assertEquals(List.of(53L, 43L), List.of(latency.reactionTicks(), latency.ageTicks()));
        assertEquals(
                Analysis.Verdict.FEASIBLE,
                Scheduler.settle(builder.age("flow", MS.times(33)).build(), Monitor.NONE)
                        .verdict());
        assertEquals(
                Analysis.Verdict.INFEASIBLE,
                Scheduler.settle(builder.reaction("flow", MS.times(42)).build(), Monitor.NONE)
                        .verdict());
    }
}
