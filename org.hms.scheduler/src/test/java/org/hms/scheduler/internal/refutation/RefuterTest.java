package org.hms.scheduler.internal.refutation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.hms.scheduler.PlantedTables;
import org.hms.scheduler.RandomSpecifications;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.Systems;
import org.hms.scheduler.internal.exhaustive.ExhaustiveSearch;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.junit.jupiter.api.Test;

class RefuterTest {
    private static final long EFFORT = 200_000;

    private static Specification.Builder on(int cores, String... tasks) {
        return Specification.builder(
                Systems.system(Systems.platform(Systems.cpu(cores)), tasks).withTick(Systems.us(100)));
    }

    /** The second specification is the first with a little more room, and has a table. */
    private static void assertLimit(String words, Specification.Builder refuted, Specification.Builder eased) {
        String message = Refuter.refute(refuted.build(), EFFORT, Monitor.NONE)
                .orElseThrow()
                .message();
        assertTrue(message.contains(words), message);
        assertEquals(Optional.empty(), Refuter.refute(eased.build(), EFFORT, Monitor.NONE));
        assertEquals(
                Analysis.Verdict.FEASIBLE,
                Scheduler.settle(eased.build(), Monitor.NONE).verdict());
    }

    @Test
    void aPathMustEndByItsDeadline() {
        assertLimit(
                "t1, t2 and t3 run in a row and take 12 ms, but t3 is due at 11.9 ms",
                on(3, "4 20", "4 20", "4 20 11.9").after("t2", "t1").after("t3", "t2"),
                on(3, "4 20", "4 20", "4 20 12").after("t2", "t1").after("t3", "t2"));
    }

    @Test
    void aCircleNeedsAnOffsetToBreakIt() {
        assertLimit(
                "in a circle",
                on(2, "1 10", "1 10").after("t2", "t1").after("t1", "t2"),
                on(2, "1 10", "1 10 10 0.1").after("t2", "t1").after("t1", "t2"));
    }

    @Test
    void aResourceServesOneJobAtATime() {
        assertLimit(
                "resource bus for",
                on(2, "5 10", "5.1 10").uses("t1", "bus").uses("t2", "bus"),
                on(2, "5 10", "5 10").uses("t1", "bus").uses("t2", "bus"));
    }

    @Test
    void anUnbrokenJobNeedsAGap() {
        assertLimit(
                "without a break",
                on(1, "1 4", "6.1 20").nonpreemptive("t2"),
                on(1, "1 4", "6 20").nonpreemptive("t2"));
    }

    @Test
    void pinnedTasksMustPack() {
        assertLimit(
                "Every choice of cores",
                on(2, "6 10", "6 10", "4.1 10").pinned("t1").pinned("t2").pinned("t3"),
                on(2, "6 10", "6 10", "4 10").pinned("t1").pinned("t2").pinned("t3"));
    }

    @Test
    void strictPeriodsMustFitTheirCommonDivisor() {
        UnaryOperator<Specification.Builder> strict = builder -> builder.nonpreemptive("t1")
                .nonpreemptive("t2")
                .startJitter("t1", Rational.ZERO)
                .startJitter("t2", Rational.ZERO);
        assertLimit(
                "greatest common divisor of their periods, 2 ms",
                strict.apply(on(1, "1 4", "1.1 6")),
                strict.apply(on(1, "1 4", "1 6")));
    }

    @Test
    void aReactionWaitsForTheSlowestTask() {
        IntFunction<Specification.Builder> within = micros ->
                on(2, "1 5", "2 10").chain("flow", List.of("t1", "t2")).reaction("flow", Systems.us(micros));
        assertLimit("reaction of chain flow is at least 13 ms", within.apply(12_900), within.apply(13_000));
    }

    @Test
    void itNeverRefutesAPlantedTable() {
        for (PlantedTables.Planted planted : PlantedTables.sample(600)) {
            Specification specification = planted.specification();
            assertEquals(Optional.empty(), Refuter.refute(specification, EFFORT, Monitor.NONE), planted::toString);
            Specification finer = specification.withSystem(
                    specification.system().withTick(planted.tick().over(4)));
            assertEquals(Optional.empty(), Refuter.refute(finer, EFFORT, Monitor.NONE), planted::toString);
        }
    }

    @Test
    void itRefutesMostTinySystemsThatHaveNoTable() {
        int without = 0;
        int refuted = 0;
        for (int seed = 2000; seed < 2100; seed++) {
            Specification specification = new RandomSpecifications(seed).tiny();
            boolean none = ExhaustiveSearch.run(
                            new Instance(specification), Double.POSITIVE_INFINITY, true, Monitor.NONE)
                    .slices()
                    .isEmpty();
            boolean proven = Refuter.refute(specification, EFFORT, Monitor.NONE).isPresent();
            assertTrue(none || !proven, specification::toString);
            without += none ? 1 : 0;
            refuted += proven ? 1 : 0;
        }
        assertTrue(without > 10 && refuted > 0.8 * without, refuted + " of " + without);
    }
}
