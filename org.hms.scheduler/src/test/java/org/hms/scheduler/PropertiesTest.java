package org.hms.scheduler;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Remedy;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded properties of random systems. */
class PropertiesTest {
    static Stream<Arguments> featureSets() {
        return Stream.of(
                        List.<RandomSystems.Feature>of(),
                        List.of(RandomSystems.Feature.LONG_DEADLINES, RandomSystems.Feature.SINGLE_JOBS),
                        List.of(RandomSystems.Feature.AFFINITIES, RandomSystems.Feature.LONG_DEADLINES),
                        List.of(RandomSystems.Feature.SHARED_CLOCKS),
                        List.of(RandomSystems.Feature.RANGES, RandomSystems.Feature.AFFINITIES))
                .map(Arguments::of);
    }

    private static List<TaskSystem> systems(int count, int mostTasks, List<RandomSystems.Feature> features) {
        return IntStream.range(0, count)
                .mapToObj(seed ->
                        new RandomSystems(seed, features.toArray(RandomSystems.Feature[]::new)).system(mostTasks))
                .toList();
    }

    private static List<TaskSystem> feasible(int count, int mostTasks, RandomSystems.Feature... features) {
        List<TaskSystem> systems = systems(count, mostTasks, List.of(features)).stream()
                .filter(PropertiesTest::fits)
                .toList();
        assertTrue(systems.size() > count / 2);
        return systems;
    }

    private static boolean fits(TaskSystem system) {
        return Scheduler.decide(system, Monitor.NONE).verdict() == Analysis.Verdict.FEASIBLE;
    }

    private static TaskSystem scaled(TaskSystem system, Rational factor) {
        return system.withTasks(
                system.tasks().stream().map(task -> task.scaled(factor)).toList());
    }

    @ParameterizedTest
    @MethodSource("featureSets")
    void everyFeasibleSystemGetsAVerifiedOptimalTable(List<RandomSystems.Feature> features) {
        for (TaskSystem system : feasible(30, 8, features.toArray(RandomSystems.Feature[]::new))) {
            assertTrue(Systems.table(system).gap() <= 1e-4, system::toString);
        }
    }

    @ParameterizedTest
    @MethodSource("featureSets")
    void verdictAndEnergyAgreeWithOjAlgo(List<RandomSystems.Feature> features) {
        int compared = 0;
        for (TaskSystem light : systems(24, 3, features)) {
            TaskSystem system = scaled(light, Rational.of(3, 2));
            if (Specification.of(system).jobCount().intValue() > 8
                    || system.platform().clusters().size() > 2) {
                continue;
            }
            compared++;
            OptionalDouble optimum = Reference.optimum(system);
            assertEquals(optimum.isPresent(), fits(system), system::toString);
            if (optimum.isPresent()) {
                Schedule table = Systems.table(system);
                assertEquals(optimum.getAsDouble(), table.energy(), 3e-4 * table.energy(), system::toString);
                assertTrue(table.lowerBound() <= optimum.getAsDouble() * (1 + 1e-7), system::toString);
            }
        }
        assertTrue(compared >= 5);
    }

    @ParameterizedTest
    @MethodSource("featureSets")
    void theHeadroomIsWhereFeasibilityEnds(List<RandomSystems.Feature> features) {
        for (TaskSystem system : systems(15, 6, features)) {
            Analysis analysis = Scheduler.analyse(system, Monitor.NONE);
            assertTrue(analysis.headroomIsExact(), system::toString);
            assertEquals(
                    analysis.verdict(), Scheduler.decide(system, Monitor.NONE).verdict());
            Systems.table(scaled(system, analysis.headroom().times(Rational.parse("0.9999"))));
            TaskSystem over = scaled(system, analysis.headroom().times(Rational.parse("1.00001")));
            assertEquals(
                    Analysis.Verdict.INFEASIBLE,
                    Scheduler.decide(over, Monitor.NONE).verdict(),
                    system::toString);
        }
    }

    @Test
    void theFlowAndTheProgramFindTheSameHeadroom() {
        for (TaskSystem system :
                systems(25, 6, List.of(RandomSystems.Feature.LONG_DEADLINES, RandomSystems.Feature.SINGLE_JOBS))) {
            // A task with half the wcet, but its old time on every cluster, is the same task to the program alone.
            Task task = system.tasks().get(0);
            Map<String, Rational> takes = system.platform().clusters().stream()
                    .collect(Collectors.toMap(Cluster::name, cluster -> task.timeOn(system.platform(), cluster)));
            List<Task> tasks = new ArrayList<>(system.tasks());
            tasks.set(0, Systems.bound(task.withWcet(task.wcet().over(2)), null, takes));
            double byFlow = Scheduler.analyse(system, Monitor.NONE).headroom().toDouble();
            assertEquals(
                    byFlow,
                    Scheduler.analyse(system.withTasks(tasks), Monitor.NONE)
                            .headroom()
                            .toDouble(),
                    3e-6 * byFlow,
                    system::toString);
        }
    }

    @Test
    void everyRemedyWorks() {
        for (TaskSystem light :
                systems(12, 5, List.of(RandomSystems.Feature.AFFINITIES, RandomSystems.Feature.SINGLE_JOBS))) {
            TaskSystem system = scaled(
                    light, Scheduler.analyse(light, Monitor.NONE).headroom().times(Rational.parse("1.1")));
            List<Remedy> remedies = new ArrayList<>(
                    Scheduler.decide(system, Monitor.NONE).problems().get(0).remedies());
            assertFalse(remedies.isEmpty(), system::toString);
            remedies.addAll(Scheduler.remedies(system, Monitor.NONE));
            remedies.forEach(remedy -> assertTrue(fits(remedy.applyTo(system)), remedy::toString));
        }
    }

    @Test
    void noBaselineBeatsTheProgram() {
        int compared = 0;
        for (TaskSystem system : feasible(20, 5, RandomSystems.Feature.SINGLE_JOBS, RandomSystems.Feature.AFFINITIES)) {
            double optimum = Systems.table(system).lowerBound();
            for (Method method : List.of(Method.GWA_NODVFS, Method.GWA_DDISCRETE, Method.GWA_SDISCRETE)) {
                if (Scheduler.solve(system, method, null, Monitor.NONE) instanceof Outcome.Solved solved) {
                    assertTrue(solved.schedule().energy() >= optimum, system::toString);
                    compared++;
                }
            }
        }
        assertTrue(compared >= 30);
    }

    @Test
    void theMixedIntegerProgramAgreesWithTheContinuousOne() {
        int compared = 0;
        for (TaskSystem system : feasible(30, 2, RandomSystems.Feature.RANGES, RandomSystems.Feature.SHARED_CLOCKS)) {
            if (Specification.of(system).jobCount().intValue() <= 3) {
                double optimum = Systems.table(system, Method.NLP_DVFS).energy();
                assertEquals(
                        optimum, Systems.table(system, Method.MINLP_DVFS).energy(), 1e-4 * optimum, system::toString);
                compared++;
            }
        }
        assertTrue(compared >= 10);
    }

    @Test
    void aJobNeedsAtMostTwoLevelsPerCluster() {
        for (TaskSystem system : feasible(25, 6)) {
            Systems.table(system).slices().stream()
                    .collect(Collectors.groupingBy(
                            slice -> List.of(slice.task(), slice.job(), slice.cluster()),
                            Collectors.mapping(Slice::frequency, Collectors.toSet())))
                    .forEach((job, levels) -> assertTrue(levels.size() <= 2, job::toString));
        }
    }

    @Test
    void aNonConvexTableMixesLevels() {
        Random random = new Random(4);
        for (int round = 0; round < 10; round++) {
            int middle = 171 + random.nextInt(100);
            TaskSystem system = Systems.system(
                    Systems.platform(Systems.cluster("cpu", 1, 0, 400, 40, 700, middle, 1000, 300)), "7 10");
            Schedule table = Systems.table(system);
            assertEquals(
                    Set.of(Systems.mhz(400), Systems.mhz(1000)),
                    table.slices().stream().map(Slice::frequency).collect(Collectors.toSet()));
            assertEquals(0.0017, table.energy(), 1e-9);
        }
    }

    @Test
    void tablesWithOverheadsVerify() {
        for (TaskSystem system : feasible(
                12,
                5,
                RandomSystems.Feature.OVERHEADS,
                RandomSystems.Feature.SHARED_CLOCKS,
                RandomSystems.Feature.LONG_DEADLINES,
                RandomSystems.Feature.SINGLE_JOBS)) {
            assertTrue(Systems.table(system).gap() < 0.2, system::toString);
        }
    }

    @Test
    void theSameSystemGivesTheSameTable() {
        for (TaskSystem system :
                feasible(8, 8, RandomSystems.Feature.SHARED_CLOCKS, RandomSystems.Feature.AFFINITIES)) {
            assertEquals(Systems.table(system), Systems.table(system));
        }
    }
}
