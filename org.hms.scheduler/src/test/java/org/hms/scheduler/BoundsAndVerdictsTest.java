package org.hms.scheduler;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Random;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Small systems on which a bound, a verdict or its words could mislead. */
class BoundsAndVerdictsTest {
    private static final Platform SMALL = Systems.platform(Systems.cluster("cpu", 1, 5, 100, 20, 200, 60));

    @Test
    void aLevelUnderTheIdlePowerLeavesTheBoundTrue() {
        TaskSystem system =
                Systems.system(Systems.platform(Systems.cluster("cpu", 1, 100, 500, 10, 1000, 200)), "1 10");
        double runningThroughout = Tables.energy(Specification.of(system), Tables.slices("cpu 0 0 10000000 t1 0 500"));
        assertEquals(0.0001, runningThroughout, 1e-15);
        Outcome.Solved solved = assertInstanceOf(Outcome.Solved.class, Scheduler.solve(system));
        assertTrue(solved.schedule().lowerBound() <= runningThroughout);
        assertTrue(
                solved.notes().get(0).contains("draws less at 500000000 Hz than when idle"), solved.notes()::toString);
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void aBoundRaisedToTheEnergyIsRejected(Method method) {
        Specification specification =
                Specification.of(Systems.system(SMALL, "2 10 3", "3 10").withTick(Systems.us(1)));
        Schedule table = Scheduler.solve(specification, method, null, Monitor.NONE)
                .table()
                .orElseThrow();
        Tables.assertVerdict("valid", Scheduler.verify(specification, table));
        Schedule own = table;
        Schedule raised = new Schedule(
                own.system(),
                own.method(),
                own.tick(),
                own.horizonTicks(),
                own.energy(),
                own.energy(),
                own.slices(),
                List.of(),
                null);
        Tables.assertVerdict(
                "its proof gives only",
                Scheduler.verify(
                        specification,
                        new Schedule(
                                own.system(),
                                own.method(),
                                own.tick(),
                                own.horizonTicks(),
                                own.energy(),
                                own.energy(),
                                own.slices(),
                                List.of(),
                                own.proof())));
        Audit unchecked = Scheduler.verify(specification, raised);
        assertTrue(unchecked.isValid() && unchecked.provenBound().isEmpty());
    }

    @Test
    void aCoarseTickIsNotCalledFeasible() {
        Specification specification = Specification.of(
                Systems.system(SMALL, "2 1000", "3 10", "4 100").withTick(Systems.ms("10")));
        for (Analysis analysis :
                List.of(Scheduler.decide(specification, Monitor.NONE), Scheduler.settle(specification, Monitor.NONE))) {
            assertEquals(Analysis.Verdict.INFEASIBLE, analysis.verdict());
            Problem problem = analysis.problems().get(0);
            assertEquals(Problem.COARSE_TICK, problem.code());
            Systems.table(problem.remedies().get(0).applyTo(specification.system()));
        }
    }

    @Test
    void norIsOneOfASystemThatIsTooLargeToSearch() {
        TaskSystem system = Systems.system(SMALL, "1 7", "1 11", "1 13", "1 17", "1 19", "1 23");
        assertEquals(
                Analysis.Verdict.FEASIBLE,
                Scheduler.decide(system, Monitor.NONE).verdict());
        assertEquals(
                Analysis.Verdict.UNDECIDED,
                Scheduler.settle(Specification.of(system), Monitor.NONE).verdict());
    }

    @Test
    void theQuickProofOfAConflictLeavesItsRemediesToTheFullSearch() {
        Specification specification = Specification.builder(Systems.system(SMALL, "1 2", "4 10"))
                .nonpreemptive("t2")
                .build();
        Analysis quick = Scheduler.decide(specification, Monitor.NONE);
        Problem settled =
                Scheduler.settle(specification, Monitor.NONE).problems().get(0);
        assertEquals(Analysis.Verdict.INFEASIBLE, quick.verdict());
        assertEquals(settled.message(), quick.problems().get(0).message());
        assertEquals(List.of(), quick.problems().get(0).remedies());
        assertTrue(settled.advice().startsWith("Remove \"nonpreemptive\" from t2"), settled::advice);
    }

    @Test
    void theBoundChargesEachJobsDispatch() {
        TaskSystem system = Systems.system(SMALL, "4 10", "4 0 10");
        Schedule table = Systems.table(Systems.withOverheads(system, system.tick(), Systems.ms("1"), Rational.ZERO));
        assertEquals(0.00052, table.energy(), 1e-9);
        assertTrue(table.gap() < 1e-4, "The gap is " + table.gap());
    }

    @Test
    void twoFrequencyChangesDoWhereTheyGiveTheLeastEnergy() {
        TaskSystem system = Systems.system(SMALL, "0.025 0.125", "0.125 0.25");
        Schedule table = Systems.table(system);
        assertTrue(table.gap() < 1e-4);
        assertEquals(2, Scheduler.verify(system, table).statistics().frequencyChanges());
    }

    @Test
    void aTaskThatIsTooSlowIsToldWhatItTakes() {
        TaskSystem system = Systems.system(
                Systems.platform(Systems.cluster("a", 1, 0, 2000, 1000), Systems.cluster("b", 1, 0, 2000, 1000)),
                "14 15 12");
        Task task = Systems.bound(system.tasks().get(0), null, Map.of("b", Systems.ms("12.5")));
        assertEquals(
                "Task t1 takes 12.5 ms on b, its fastest cluster, but that must fit between 0 ms and 12 ms.",
                Systems.refusal(system.withTasks(List.of(task))).message());
    }

    @Test
    void aLongerPeriodKeepsTheTableSmall() {
        TaskSystem drone = Systems.system(
                Systems.platform(Systems.big(2), Systems.little(4)),
                "0.13 2.5",
                "0.6 5 2",
                "3 20 10 2",
                "61.2 40",
                "1 10",
                "5 40");
        List<TaskSystem> changed = Scheduler.remedies(drone, Monitor.NONE).stream()
                .filter(remedy -> remedy.label().contains("period"))
                .map(remedy -> remedy.applyTo(drone))
                .toList();
        assertEquals(1, changed.size());
        assertTrue(
                Specification.of(changed.get(0))
                        .horizon()
                        .isLessThan(Specification.of(drone).horizon().times(4)),
                changed::toString);
        Systems.table(changed.get(0));
    }

    @Test
    void eachTasksOwnPowerAloneKeepsTheExactOptimum() {
        Random random = new Random(8);
        int compared = 0;
        for (int seed = 0; seed < 40; seed++) {
            TaskSystem system = new RandomSystems(
                            seed, RandomSystems.Feature.AFFINITIES, RandomSystems.Feature.SHARED_CLOCKS)
                    .system(4);
            Specification.Builder builder = Specification.builder(system);
            for (Cluster cluster : system.platform().clusters()) {
                system.tasks()
                        .forEach(task -> builder.draws(
                                task.name(),
                                cluster.name(),
                                cluster.idlePower().plus(Rational.of(10 + random.nextInt(900), 1000))));
            }
            Specification specification = builder.build();
            double optimum = Specification.of(system).jobCount().intValue() > 8
                            || system.platform().clusters().size() > 2
                    ? 0
                    : Reference.optimum(specification).orElse(0);
            if (optimum > 0) {
                compared++;
                Schedule table = Scheduler.solve(specification).table().orElseThrow();
                assertEquals(optimum, table.energy(), 1e-4 * optimum, specification::toString);
                assertTrue(table.gap() <= 1e-4, specification::toString);
            }
        }
        assertTrue(compared >= 10, compared + " were compared");
    }
}
