package org.hms.scheduler;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.exhaustive.ExhaustiveSearch;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.internal.refutation.Refuter;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables of several hyperperiods, and what "infeasible" says of them. */
class LongerTablesTest {
    private static Specification pipeline(int stages, int cores, String timing) {
        TaskSystem system = Systems.system(
                Systems.platform(Systems.cpu(cores)),
                Collections.nCopies(stages, timing).toArray(String[]::new));
        Specification.Builder builder = Specification.builder(system.withTick(Systems.ms("1")));
        IntStream.range(1, stages).forEach(stage -> builder.after("t" + (stage + 1), "t" + stage));
        return builder.build();
    }

    private static long passes(Specification system) {
        Schedule table = Scheduler.solve(system).table().orElseThrow();
        Tables.assertVerdict("valid", Scheduler.verify(system, table));
        Analysis checked = Scheduler.settle(system, Monitor.NONE);
        assertEquals(
                List.of(Analysis.Verdict.FEASIBLE, table.horizon()), List.of(checked.verdict(), checked.horizon()));
        return table.horizonTicks() / system.horizonTicks();
    }

    @ParameterizedTest
    @CsvSource({"2, 2, 4 10 20, 1", "3, 3, 6 10 20, 2", "4, 4, 6 10 40, 3", "9, 9, 8 10 100, 8"})
    void aPipelineGetsTheLeastMultipleThatWorks(int stages, int cores, String timing, long expected) {
        assertEquals(expected, passes(pipeline(stages, cores, timing)));
    }

    @Test
    void coresThatMustTakeTurnsGetTwoPasses() {
        TaskSystem system = Systems.system(Systems.platform(Systems.cpu(2)), "15 30 15", "15 30 15 10", "15 30 15 20");
        assertEquals(
                2,
                passes(Specification.builder(system)
                        .nonpreemptive("t1")
                        .nonpreemptive("t2")
                        .nonpreemptive("t3")
                        .build()));
    }

    @Test
    void aPipelineThatIsLongerThanItsDeadlineIsInfeasibleInItsOwnTerms() {
        Problem problem =
                ((Outcome.Refused) Scheduler.solve(pipeline(7, 7, "6 10 40")).outcome()).problem();
        assertEquals(Problem.INFEASIBLE, problem.code());
        assertTrue(problem.message().endsWith("take 42 ms, but t7 is due at 40 ms."), problem::message);
    }

    @Test
    void aSystemWithASingleJobHasOneLengthOnly() {
        Specification system = Specification.of(Systems.system(Systems.platform(Systems.cpu(1)), "1 10", "1 0 10")
                .withTick(Systems.ms("1")));
        Schedule twice =
                Scheduler.solve(system.spanning(Systems.ms("20"))).table().orElseThrow();
        Tables.assertVerdict("horizon is 20 ticks", Scheduler.verify(system, twice));
    }

    /** Tight tasks whose windows cross the table's end. */
    private static Specification wrapping(long seed) {
        Random random = new Random(seed);
        int period = 3 + random.nextInt(3);
        String[] tasks = IntStream.range(0, 3 + random.nextInt(2))
                .mapToObj(task -> {
                    int wcet = 1 + random.nextInt(period - 1);
                    return wcet + " " + period + " "
                            + (wcet + (random.nextInt(3) == 0 ? random.nextInt(2 * period) : 0)) + " "
                            + random.nextInt(period);
                })
                .toArray(String[]::new);
        Specification.Builder builder = Specification.builder(
                Systems.system(Systems.platform(Systems.cpu(2)), tasks).withTick(Systems.ms("1")));
        for (int task = 1; task <= tasks.length; task++) {
            String name = "t" + task;
            List<Runnable> rules = List.of(
                    () -> builder.pinned(name),
                    () -> builder.uses(name, "bus"),
                    () -> builder.after(name, name.equals("t1") ? "t2" : "t1"),
                    () -> builder.startJitter(name, Rational.ZERO));
            rules.stream().filter(rule -> random.nextInt(7) == 0).forEach(Runnable::run);
            builder.nonpreemptive(name);
        }
        return (random.nextBoolean()
                        ? builder
                        : builder.chain("c", List.of("t1", "t3"))
                                .reaction("c", Systems.ms("1").times(2 * period + random.nextInt(period))))
                .build();
    }

    /** With {@code -Drules.runs=N} this tries more systems. */
    @Test
    void whatIsRefutedHasNoTableOfTwoOrThreePassesEither() {
        int refuted = 0;
        int onlyLonger = 0;
        for (long seed = 0; seed < Long.getLong("rules.runs", 600); seed++) {
            Specification system = wrapping(seed);
            if (Refuter.refuteOneHorizon(system, Refuter.QUICK, Monitor.NONE).isPresent()) {
                boolean longer = IntStream.of(2, 3)
                        .anyMatch(passes -> ExhaustiveSearch.run(
                                        new Instance(
                                                system.spanning(system.horizon().times(passes))),
                                        Double.POSITIVE_INFINITY,
                                        true,
                                        Monitor.NONE)
                                .slices()
                                .isPresent());
                boolean forAll =
                        Refuter.refute(system, Refuter.QUICK, Monitor.NONE).isPresent();
                assertFalse(longer && forAll, system::toString);
                refuted += forAll ? 1 : 0;
                onlyLonger += longer ? 1 : 0;
            }
        }
        assertTrue(
                refuted >= 100 && onlyLonger >= 5,
                refuted + " were refuted, and " + onlyLonger + " had only longer tables");
    }
}
