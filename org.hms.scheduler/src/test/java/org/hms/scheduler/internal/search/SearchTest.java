package org.hms.scheduler.internal.search;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.Systems;
import org.hms.scheduler.Tables;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Proof;
import org.hms.scheduler.model.Result;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.Test;

class SearchTest {
    private record Scripted(String name, Consumer<Search> script) implements Strategy {
        @Override
        public Gives gives() {
            return Gives.BOUND;
        }

        @Override
        public Set<Feature> honours() {
            return Set.of();
        }

        @Override
        public void run(Search search) {
            script.accept(search);
        }
    }

    private static final Cluster CPU = Systems.cluster("cpu", 1, 0, 500, 30, 1000, 200);
    private static final Specification LIGHT =
            Specification.of(Systems.system(Systems.platform(CPU), "2 10").withTick(Systems.ms("1")));
    private static final String FAST = "cpu 0 0 2 t1 0";
    private static final String SLOW = "cpu 0 0 4 t1 0 500";
    private static final String TOO_SHORT = "cpu 0 0 1 t1 0";

    private static Strategy table(String slices) {
        return new Scripted(slices, search -> search.store().offer(Tables.slices(slices)));
    }

    private static Strategy price(double work) {
        return new Scripted(
                "price",
                search -> search.store().offer(new Proof(true, List.of(new Proof.Price("t1", 0, work, 0, 0)), null)));
    }

    private static Search run(Strategy... strategies) {
        return run(LIGHT, new Budget(Monitor.NONE, null), strategies);
    }

    private static Search run(Specification system, Budget budget, Strategy... strategies) {
        return Search.run(system, (any, aim, timed) -> List.of(strategies), Aim.OPTIMUM, budget);
    }

    @Test
    void aStrategyIsNeverHandedAFeatureThatItHasNotDeclared() {
        Search search = run(LIGHT.toBuilder().pinned("t1").build(), new Budget(Monitor.NONE, null), table(FAST));
        assertEquals(List.of(), search.steps());
        assertFalse(search.store().hasTable());
    }

    private static Specification withRules() {
        TaskSystem system = Systems.system(
                        Systems.platform(Systems.clocked(Systems.big(2), true, Systems.us(40)), Systems.little(1)),
                        "3 5",
                        "4 10",
                        "1 10 8")
                .withTick(Systems.us(1));
        return Specification.builder(system)
                .after("t2", "t1")
                .nonpreemptive("t2")
                .uses("t1", "bus")
                .uses("t3", "bus")
                .build();
    }

    @Test
    void itKeepsTheBestTableAndBoundAndSaysWhoGaveThem() {
        Search search = run(table(FAST), price(0.06), table(SLOW), price(0.03), table(FAST));
        Schedule table = search.store().schedule(Method.LP_DVFS);
        assertEquals(Tables.slices(SLOW), table.slices());
        assertEquals(0.00012, table.lowerBound(), 1e-14);
        Tables.assertVerdict("valid", Scheduler.verify(LIGHT, table));
        assertEquals(
                List.of(false, false, true, false, false),
                search.steps().stream().map(Result.Step::gaveTable).toList());
        assertEquals(
                List.of(false, true, false, false, false),
                search.steps().stream().map(Result.Step::gaveBound).toList());
    }

    @Test
    void ofEqualTablesItKeepsTheSmaller() {
        String twice = "cpu 0 0 1 t1 0; cpu 0 1 3 t1 0 500";
        assertEquals(
                Tables.slices(twice),
                run(table("cpu 0 0 1 t1 0 500; cpu 0 1 2 t1 0; cpu 0 2 3 t1 0 500"), table(twice))
                        .store()
                        .slices()
                        .orElseThrow());
    }

    @Test
    void aRejectedTableFailsTheTests() {
        assertTrue(assertThrows(AssertionError.class, () -> run(table(TOO_SHORT)))
                .getMessage()
                .contains("misses its deadline"));
    }

    @Test
    void aRejectedTableIsCountedAndItsStrategyProvesNothing() {
        Search search = run(new Scripted("faulty", own -> {
            // Outside the tests, assertions are off and the strategy goes on.
            assertThrows(AssertionError.class, () -> own.store().offer(Tables.slices(TOO_SHORT)));
            own.noteExhausted();
        }));
        assertEquals(
                List.of(0, 1),
                List.of(search.steps().get(0).tables(), search.steps().get(0).rejected()));
        assertFalse(search.store().hasTable() || search.proven() != Search.Proven.NOTHING);
    }

    @Test
    void aBoundAboveAVerifiedEnergyIsAnInternalError() {
        // No proof gives a false bound, so the test plants one.
        Consumer<Search> falseBound = search -> search.store().offer(new Proof(true, List.of(), null), 0.000121);
        assertThrows(IllegalStateException.class, () -> run(table(SLOW), new Scripted("false", falseBound)));
        assertThrows(
                IllegalStateException.class, () -> run(new Scripted("false", falseBound), table(FAST), table(SLOW)));
    }

    @Test
    void aTableWithNoBoundStillGetsAProof() {
        Schedule table = run(table(FAST)).store().schedule(Method.LP_DVFS);
        assertEquals(
                table.lowerBound(), Scheduler.verify(LIGHT, table).provenBound().orElseThrow());
    }

    @Test
    void theTimeLimitEndsAStrategyAndKeepsItsTable() {
        Search search = run(LIGHT, new Budget(Monitor.NONE, Duration.ZERO), new Scripted("endless", own -> {
            own.store().offer(Tables.slices(FAST));
            Stream.generate(own::budget).forEach(Budget::check);
        }));
        assertTrue(search.store().hasTable());
        assertFalse(search.isComplete());
    }

    @Test
    void cancellingAtAnyPointGivesNoResult() {
        AtomicInteger total = new AtomicInteger();
        Scheduler.solve(withRules(), Method.LP_DVFS, null, () -> total.incrementAndGet() < 0);
        for (int calls = 0; calls < total.get() / 2; calls = 8 * calls + 1) {
            AtomicInteger left = new AtomicInteger(calls);
            assertThrows(
                    CancellationException.class,
                    () -> Scheduler.solve(withRules(), Method.LP_DVFS, null, () -> left.decrementAndGet() < 0),
                    "After " + calls + " calls");
        }
    }

    @Test
    void theSameSpecificationGivesTheSameTableAndProof() {
        assertEquals(
                Scheduler.solve(withRules()).table().orElseThrow(),
                Scheduler.solve(withRules()).table().orElseThrow());
    }
}
