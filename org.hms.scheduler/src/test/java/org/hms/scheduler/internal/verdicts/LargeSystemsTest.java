package org.hms.scheduler.internal.verdicts;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.Systems;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.ClusterPower;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.SleepState;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.junit.jupiter.api.Test;

/** Systems that are large in tasks, rules or cores. A step whose time or memory grew with the square of those would not get through them. */
class LargeSystemsTest {
    private static Specification.Builder alike(int tasks, int cores, String task) {
        return Specification.builder(Systems.system(
                        Systems.platform(Systems.cluster("cpu", cores, 20, 400, 100, 1000, 800)),
                        Collections.nCopies(tasks, task).toArray(String[]::new))
                .withTick(Systems.us(1)));
    }

    private static Specification.Builder row(int tasks) {
        Specification.Builder builder = alike(tasks, 4, "0.01 1000");
        IntStream.range(1, tasks).forEach(task -> builder.after("t" + (task + 1), "t" + task));
        return builder;
    }

    @Test
    void aLongRowOfTasksGetsItsOptimum() {
        assertTrue(Scheduler.solve(row(5000).build()).table().orElseThrow().gap() < 1e-4);
    }

    @Test
    void aLongCircleIsNamedWithARemedy() {
        Problem problem = Scheduler.settle(row(5000).after("t1", "t5000").build(), Monitor.NONE)
                .problems()
                .get(0);
        assertTrue(problem.message().contains("in a circle"), problem::message);
        assertEquals(1, problem.remedies().size());
    }

    @Test
    void aFastTaskAfterManySlowOnesHasOneEdgeToEach() {
        Specification.Builder builder = Specification.builder(Systems.plus(
                alike(100, 4, "0.001 10000").build().system(),
                Task.periodic("fast", Systems.us(5), Systems.us(100), Systems.us(100), Systems.ms("50"))));
        IntStream.rangeClosed(1, 100).forEach(task -> builder.after("fast", "t" + task));
        assertTrue(Arrays.stream(new Instance(builder.build()).precedences.into)
                        .mapToInt(edges -> edges.length)
                        .sum()
                <= 200);
        assertEquals(
                Analysis.Verdict.FEASIBLE,
                Scheduler.decide(builder.build(), Monitor.NONE).verdict());
    }

    @Test
    void pinnedTasksOnAThousandSleepingCoresGetATable() {
        SleepState off = new SleepState("off", Rational.ZERO, Systems.us(20), Systems.us(30), Systems.us(100));
        Specification.Builder builder =
                alike(2000, 1024, "5 20").power("cpu", new ClusterPower(Systems.ms("50"), List.of(off), List.of(off)));
        IntStream.rangeClosed(1, 2000).forEach(task -> builder.pinned("t" + task));
        assertEquals(
                Analysis.Verdict.FEASIBLE,
                Scheduler.settle(builder.build(), Monitor.NONE).verdict());
    }

    @Test
    void theDensitiesOfManyDeadlinesAddUpExactly() {
        Rational sum = IntStream.rangeClosed(1, 9000)
                .mapToObj(term -> Rational.of(1, term))
                .reduce(Rational.ZERO, Rational::plus);
        assertEquals(BigInteger.ONE, sum.numerator().gcd(sum.denominator()));
        assertEquals(
                Rational.ONE,
                IntStream.rangeClosed(2, 9000)
                        .mapToObj(term -> Rational.of(1, term))
                        .reduce(sum, Rational::minus));
    }

    @Test
    void aMillionJobsWithRulesAreRefusedInASmallHeapOnly() {
        Specification system = Specification.builder(
                        Systems.system(Systems.platform(Systems.cpu(2)), "0.1 1", "0.1 1", "1 499000"))
                .after("t2", "t1")
                .build();
        Problem problem = Refusals.outOfHeap(system, 256 << 20).orElseThrow();
        assertEquals(Problem.TOO_LARGE, problem.code());
        assertTrue(problem.message().contains("998,001 jobs"), problem::message);
        assertEquals(Optional.empty(), Refusals.outOfHeap(system, 900 << 20));
    }
}
