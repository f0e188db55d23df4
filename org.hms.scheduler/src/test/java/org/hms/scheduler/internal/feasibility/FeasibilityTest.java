package org.hms.scheduler.internal.feasibility;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.Systems;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Remedy;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.Test;

class FeasibilityTest {
    private static final Platform ONE_CORE = Systems.platform(Systems.cpu(1));

    private static Analysis analyse(TaskSystem system) {
        return Scheduler.analyse(system, Monitor.NONE);
    }

    private static Problem infeasible(TaskSystem system) {
        Analysis analysis = Scheduler.decide(system, Monitor.NONE);
        assertEquals(Analysis.Verdict.INFEASIBLE, analysis.verdict());
        assertEquals(Problem.INFEASIBLE, analysis.problems().get(0).code());
        return analysis.problems().get(0);
    }

    @Test
    void aCrowdedWindowIsNamedWithItsRemedies() {
        Problem problem =
                infeasible(Systems.system(Systems.platform(Systems.cpu(2)), "2 10 2", "2 10 2", "2 10 2", "1 10"));
        assertEquals(
                "Tasks t1, t2 and t3 need 6 ms of work between 0 ms and 2 ms, but the cores can do 4 ms.",
                problem.message());
        assertEquals("Extend the deadline of t1 to 4 ms, or give cluster cpu 3 cores.", problem.advice());
    }

    @Test
    void densityUnderCapacityIsNotSufficient() {
        TaskSystem system = Systems.system(Systems.platform(Systems.big(1), Systems.little(6)), "9 10", "9 10");
        assertTrue(
                Specification.of(system).density().isLessThan(system.platform().capacity()));
        assertEquals(
                "Tasks t1 and t2 need 18 ms of work between 0 ms and 10 ms, but the cores that they can use can do 13.75 ms.",
                infeasible(system).message());
    }

    @Test
    void densityUnderCapacityIsNotNecessary() {
        Analysis analysis = analyse(Systems.system(ONE_CORE, "2 10 2", "4 10 8"));
        assertEquals(Rational.of(3, 2), analysis.density());
        assertEquals(Analysis.Verdict.FEASIBLE, analysis.verdict());
        assertEquals(Rational.ONE, analysis.headroom());
    }

    @Test
    void theSmallestExcessIsFound() {
        infeasible(Systems.system(ONE_CORE, "0.1 0.3", "0.200001 0.3"));
        infeasible(Systems.system(ONE_CORE, "1 10 3", "2.000000000000000000000000000001 10 3", "1 7"));
    }

    @Test
    void theSmallestExcessIsFoundWithAffinities() {
        for (String wcet : List.of("3", "3.000000000000000000001")) {
            TaskSystem free = Systems.system(
                    Systems.platform(Systems.big(1), Systems.little(1)), "2 10 5", wcet + " 10 5", "1 20 15");
            TaskSystem system = free.withTasks(free.tasks().stream()
                    .map(task -> task.name().equals("t3") ? task : Systems.bound(task, "big", Map.of()))
                    .toList());
            assertEquals(
                    wcet.equals("3") ? Analysis.Verdict.FEASIBLE : Analysis.Verdict.INFEASIBLE,
                    analyse(system).verdict());
        }
    }

    @Test
    void aTaskBoundToASlowClusterIsNamed() {
        TaskSystem free = Systems.system(Systems.platform(Systems.big(2), Systems.little(2)), "4 10");
        Problem problem =
                infeasible(free.withTasks(List.of(Systems.bound(free.tasks().get(0), "little", Map.of()))));
        assertEquals(
                "Task t1 needs 4 ms of work between 0 ms and 10 ms, but one core of little, its only cluster, can do 3.75 ms.",
                problem.message());
    }

    @Test
    void jobsOfOneTaskNeverRunAtOnce() {
        assertTrue(infeasible(Systems.system(Systems.platform(Systems.cpu(4)), "5 4 20"))
                .message()
                .contains("in every 4 ms"));
    }

    @Test
    void aHugeHyperperiodIsDecidedAndRefusedWithShorterPeriods() {
        TaskSystem system = Systems.system(ONE_CORE, "1 7", "1 11", "1 13", "1 17", "1 19", "1 23");
        Analysis analysis = analyse(system);
        assertEquals(Analysis.Verdict.FEASIBLE, analysis.verdict());
        assertEquals(BigInteger.valueOf(3_462_570), analysis.jobs());
        Problem problem = Systems.refusal(system);
        assertEquals(Problem.TOO_LARGE, problem.code());
        TaskSystem changed = problem.remedies().get(0).applyTo(system);
        Systems.table(changed);
        for (int task = 0; task < 6; task++) {
            double kept = changed.tasks()
                    .get(task)
                    .period()
                    .over(system.tasks().get(task).period())
                    .toDouble();
            assertTrue(kept <= 1 && kept >= 0.9);
        }
    }

    @Test
    void aHyperperiodOfHundredsOfDigitsDoesNotOverflow() {
        String[] tasks = Stream.iterate(BigInteger.valueOf(1009), BigInteger::nextProbablePrime)
                .limit(100)
                .map(prime -> "1 " + prime)
                .toArray(String[]::new);
        Analysis analysis = analyse(Systems.system(ONE_CORE, tasks));
        assertEquals(Analysis.Verdict.FEASIBLE, analysis.verdict());
        assertTrue(analysis.problems().get(0).message().length() < 200);
    }

    @Test
    void aSystemTooLargeToUnrollIsJudgedByItsOpeningOrLeftOpen() {
        infeasible(Systems.system(ONE_CORE, "1 7 1.5", "1 11 1.5", "1 13", "1 17", "1 19", "1 23"));
        Analysis open = analyse(Systems.system(ONE_CORE, "1 7 1", "1 11 2", "1 13", "1 17", "1 19", "1 23"));
        assertEquals(Analysis.Verdict.UNDECIDED, open.verdict());
        assertEquals(
                List.of(Problem.TOO_LARGE),
                open.problems().stream().map(Problem::code).toList());
    }

    @Test
    void tooManyTicksAreRefusedWithALongerTick() {
        TaskSystem system = Systems.system(ONE_CORE, "1000 10000000000");
        Problem problem = Systems.refusal(system);
        assertEquals(Problem.TOO_LARGE, problem.code());
        Systems.table(problem.remedies().get(0).applyTo(system));
    }

    @Test
    void theLargestWcetIsExact() {
        TaskSystem system = Systems.system(ONE_CORE, "1 10 4", "1.234567 5 4");
        assertEquals(Optional.of(Systems.ms("2.765433")), Scheduler.largestWcet(system, "t1", Monitor.NONE));
        assertEquals(
                Optional.empty(), Scheduler.largestWcet(Systems.system(ONE_CORE, "1 10", "3 5 2"), "t1", Monitor.NONE));
    }

    @Test
    void everyKindOfRemedyIsOffered() {
        List<String> labels = Scheduler.remedies(Systems.system(ONE_CORE, "6 10", "5 10"), Monitor.NONE).stream()
                .map(Remedy::label)
                .toList();
        assertTrue(
                labels.containsAll(List.of(
                        // 12.5 ms would fit too, but makes the table five times as long.
                        "Extend the period of t1 to 15 ms",
                        "Shorten the wcet of t1 to 5 ms",
                        "Give cluster cpu 2 cores")),
                labels::toString);
    }
}
