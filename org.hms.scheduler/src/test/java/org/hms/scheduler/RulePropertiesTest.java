package org.hms.scheduler;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.hms.scheduler.internal.feasibility.Feasibility;
import org.hms.scheduler.internal.instance.Horizons;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.internal.refutation.Refuter;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Remedy;
import org.hms.scheduler.model.Result;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** With {@code -Drules.runs=N -Drules.seed=S} these try more, or other, systems. */
class RulePropertiesTest {
    private static LongStream seeds(int usual) {
        long first = Long.getLong("rules.seed", 0);
        return LongStream.range(first, first + Long.getLong("rules.runs", usual));
    }

    static LongStream manySeeds() {
        return seeds(80);
    }

    static LongStream fewSeeds() {
        return seeds(10);
    }

    static LongStream fewerSeeds() {
        return seeds(5);
    }

    @ParameterizedTest
    @MethodSource("manySeeds")
    void tinySystemsMatchAnIndependentSearch(long seed) {
        Specification specification = new RandomSpecifications(seed).tiny();
        double least = BruteForce.leastEnergy(specification);
        Result result = Scheduler.solve(specification);
        if (least == Double.POSITIVE_INFINITY && Horizons.mayNeedLonger(specification)) {
            result.table()
                    .ifPresent(table -> assertTrue(
                            verified(specification, result).horizonTicks() > specification.horizonTicks(),
                            specification::toString));
            assertFalse(Scheduler.decide(specification, Monitor.NONE).verdict() == Analysis.Verdict.INFEASIBLE
                    && result.table().isPresent());
        } else if (least == Double.POSITIVE_INFINITY) {
            Problem problem = assertInstanceOf(Outcome.Refused.class, result.outcome(), specification::toString)
                    .problem();
            assertTrue(
                    problem.code().equals(Problem.INFEASIBLE)
                            || problem.message().contains("no table exists in whole ticks"),
                    problem + " for " + specification);
        } else {
            Schedule table = verified(specification, result);
            assertEquals(least, table.energy(), 1e-9 * least, specification::toString);
            assertEquals(
                    Optional.empty(), Refuter.refute(specification, 100_000, Monitor.NONE), specification::toString);
        }
    }

    @ParameterizedTest
    @MethodSource("fewSeeds")
    void everyAnswerHoldsUp(long seed) {
        holdsUp(new RandomSpecifications(seed).small());
    }

    @ParameterizedTest
    @MethodSource("fewerSeeds")
    void everyAnswerHoldsUpWithInterruptsWaitsAndTypicalTimes(long seed) {
        holdsUp(new RandomSpecifications(seed).product());
    }

    private static void holdsUp(Specification specification) {
        Result result = Scheduler.solve(specification);
        if (result.outcome() instanceof Outcome.Refused refused) {
            for (Remedy remedy : !Specifications.hasRules(specification)
                    ? List.<Remedy>of()
                    : refused.problem().remedies()) {
                Specification changed = remedy.applyTo(specification);
                assertEquals(
                        Analysis.Verdict.FEASIBLE,
                        Scheduler.settle(changed, Monitor.NONE).verdict(),
                        remedy + " for " + specification);
            }
            assertNotEquals(
                    Analysis.Verdict.FEASIBLE,
                    Scheduler.decide(specification, Monitor.NONE).verdict());
        } else {
            verified(specification, result);
            if (specification.system().tasks().stream().noneMatch(task -> task.kind() == Task.Kind.SPORADIC)) {
                assertEquals(
                        Optional.empty(),
                        Refuter.refute(specification, 300_000, Monitor.NONE),
                        specification::toString);
            }
        }
    }

    @Test
    void noPlantedTableWithInterruptsAndWaitsIsRefuted() {
        for (PlantedTables.Planted planted : PlantedTables.products(150)) {
            Specification specification = planted.specification();
            assertEquals(Optional.empty(), Refuter.refute(specification, 100_000, Monitor.NONE), planted::toString);
            assertEquals(Optional.empty(), Feasibility.overload(specification, Monitor.NONE), planted::toString);
            assertNotEquals(
                    Analysis.Verdict.INFEASIBLE,
                    Scheduler.decide(specification, Monitor.NONE).verdict(),
                    planted::toString);
        }
    }

    @Test
    void aSystemWithAPlantedTableIsNeverCalledInfeasible() {
        int solved = 0;
        for (PlantedTables.Planted planted : PlantedTables.sample(30)) {
            Specification specification = planted.specification();
            assertNotEquals(
                    Analysis.Verdict.INFEASIBLE,
                    Scheduler.decide(specification, Monitor.NONE).verdict(),
                    planted::toString);
            Result result = Scheduler.solve(specification);
            if (result.outcome() instanceof Outcome.Refused refused) {
                assertNotEquals(Problem.INFEASIBLE, refused.problem().code(), planted::toString);
                assertFalse(refused.problem().message().contains("no table exists"), planted::toString);
            } else {
                assertTrue(verified(specification, result).lowerBound() <= planted.energy(), planted::toString);
                solved++;
            }
        }
        assertTrue(solved >= 27, solved + " of 30 got a table");
    }

    private static Schedule verified(Specification specification, Result result) {
        Schedule table =
                result.table().orElseThrow(() -> new AssertionError(result.outcome() + " for " + specification));
        Audit audit = Scheduler.verify(specification, table);
        assertEquals(List.of(), audit.violations());
        assertEquals(table.lowerBound(), audit.provenBound().orElseThrow());
        assertEquals(0, result.steps().stream().mapToInt(Result.Step::rejected).sum());
        return table;
    }
}
