package org.hms.scheduler;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Part;
import org.hms.scheduler.model.PowerCurve;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Kinds of system on which a search easily goes wrong. */
class SearchQualityTest {
    private static Specification.Builder on(Cluster cluster, String... tasks) {
        return Specification.builder(
                Systems.system(Systems.platform(cluster), tasks).withTick(Systems.us(1)));
    }

    @ParameterizedTest
    @CsvSource({"0.75, 0, INFEASIBLE", "0.7, 0, FEASIBLE", "0.75, 50, FEASIBLE", "0.75, 49, INFEASIBLE"})
    void twoStrictTasksMustFitTheCommonDivisorOfTheirPeriods(String wcet, long jitter, Analysis.Verdict verdict) {
        Specification.Builder builder = on(Systems.cpu(1), "0.3 1 2", wcet + " 10 20")
                .nonpreemptive("t1")
                .nonpreemptive("t2")
                .startJitter("t1", Systems.us(jitter))
                .startJitter("t2", Rational.ZERO);
        Analysis analysis = Scheduler.settle(builder.build(), Monitor.NONE);
        assertEquals(verdict, analysis.verdict());
        analysis.problems().forEach(problem -> assertEquals(Set.of("t1", "t2"), Set.copyOf(problem.tasks())));
    }

    /** The graph is drawn from a table that fills four cores: a job may come after any that has ended before it starts. */
    @Test
    void aLongGraphThatNearlyFillsTheCoresGetsATable() {
        Random random = new Random(3);
        long[] free = new long[4];
        List<long[]> jobs = new ArrayList<>();
        while (jobs.size() < 300) {
            Arrays.sort(free);
            jobs.add(new long[] {free[0], free[0] += 4 + 4 * random.nextInt(6)});
        }
        Rational period = Systems.us(Arrays.stream(free).max().orElseThrow() + 4);
        List<Task> tasks = IntStream.range(0, jobs.size())
                .mapToObj(job -> Task.periodic(
                        "n" + job, Systems.us(jobs.get(job)[1] - jobs.get(job)[0]), period, period, Rational.ZERO))
                .toList();
        Specification.Builder builder = Specification.builder(
                TaskSystem.of("S", Systems.platform(Systems.cpu(4)), tasks).withTick(Systems.us(1)));
        for (int job = 0; job < jobs.size(); job++) {
            builder.nonpreemptive("n" + job);
            for (int earlier = Math.max(0, job - 30); earlier < job; earlier++) {
                if (jobs.get(earlier)[1] <= jobs.get(job)[0] && random.nextInt(12) == 0) {
                    builder.after("n" + job, "n" + earlier);
                }
            }
        }
        assertEquals(
                Analysis.Verdict.FEASIBLE,
                Scheduler.settle(builder.build(), Monitor.NONE).verdict());
    }

    @Test
    void theOrderOfTheTasksAndRulesDoesNotChangeTheTable() {
        Specification system = on(Systems.little(2), "1 5", "2 10", "3 20 15", "1 10")
                .after("t4", "t2")
                .pinned("t1")
                .uses("t3", "bus")
                .uses("t1", "bus")
                .build();
        List<Task> tasks = new ArrayList<>(system.tasks());
        List<Part> parts = new ArrayList<>(system.parts());
        Collections.reverse(tasks);
        Collections.reverse(parts);
        assertEquals(
                Scheduler.solve(system).table().orElseThrow().slices(),
                Scheduler.solve(system.withTasks(tasks).withParts(parts))
                        .table()
                        .orElseThrow()
                        .slices());
    }

    @Test
    void pinningALightTaskOnARangeCostsUnderOnePercent() {
        Specification.Builder builder = on(
                Systems.ideal(Systems.little(2)),
                "0.506 5 4.5",
                "0.145 2 1.5",
                "1.85 20 13.8",
                "0.292 5 2.6",
                "0.225 2 1.3",
                "2.7 20 19",
                "0.686 5 4.3",
                "0.405 5 4.2",
                "1 200");
        double free = Scheduler.solve(builder.build()).table().orElseThrow().energy();
        assertEquals(
                free,
                Scheduler.solve(builder.pinned("t9").build())
                        .table()
                        .orElseThrow()
                        .energy(),
                0.01 * free);
    }

    @Test
    void aTimeLimitEndsAtAProvenOptimum() {
        Specification system =
                on(Systems.cpu(1), "1 5", "2 10").nonpreemptive("t2").build();
        assertTrue(Scheduler.solve(system, Method.LP_DVFS, Duration.ofDays(1), Monitor.NONE)
                        .table()
                        .orElseThrow()
                        .gap()
                < 1e-4);
    }

    /** A switch would cost more than it saves. No even step of the range is 675 MHz. */
    @Test
    void aRangeGivesJobsJustTheFrequencyThatTheyNeed() {
        PowerCurve curve =
                new PowerCurve(Systems.mhz(250), Systems.mhz(1000), Rational.ONE, Rational.of(3), Systems.ms("10"));
        Cluster cpu = new Cluster("cpu", 1, Rational.ZERO, Rational.ONE, false, Systems.us(250), List.of(), curve);
        Specification system =
                on(cpu, "0.675 2 1", "0.225 2 1 1").nonpreemptive("t1").build().withTick(Systems.ms("1"));

        assertEquals(
                List.of(Systems.mhz(675), Systems.mhz(675)),
                Scheduler.solve(system).table().orElseThrow().slices().stream()
                        .map(Slice::frequency)
                        .toList());
    }

    /** A polling server would need more than the 55% of the core that is left. */
    @Test
    void aSporadicTaskWithNoTimeToWasteGetsSlotsAtAStrictPeriod() {
        Specification system = on(Systems.cpu(1), "4.5 10").pinned("t1").build();
        Task urgent = Task.sporadic("s", Systems.us(549), Systems.ms("10"), Systems.ms("1"));

        Schedule table = Scheduler.solve(system.withSystem(Systems.plus(system.system(), urgent)))
                .table()
                .orElseThrow();

        assertEquals(
                10,
                table.slices().stream()
                        .filter(slice -> slice.task().equals("s"))
                        .count());
    }
}
