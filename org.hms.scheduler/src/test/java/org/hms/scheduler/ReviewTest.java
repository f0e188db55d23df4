package org.hms.scheduler;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.internal.search.Aim;
import org.hms.scheduler.internal.search.Store;
import org.hms.scheduler.internal.verdicts.Lengths;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Result;
import org.hms.scheduler.model.Room;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.junit.jupiter.api.Test;

/** How much room there is, and what an edit changes. */
class ReviewTest {
    private static Specification.Builder on(int cores, String... tasks) {
        return Specification.builder(
                Systems.system(Systems.platform(Systems.cluster("cpu", cores, 20, 500, 70, 1000, 260)), tasks)
                        .withTick(Systems.us(1)));
    }

    private static Specification longer(Specification system, String name, Rational factor) {
        return system.withTasks(system.tasks().stream()
                .map(task -> name == null || task.name().equals(name) ? task.scaled(factor) : task)
                .toList());
    }

    private static Outcome.Solved revised(Specification system, Schedule earlier) {
        Outcome.Solved solved =
                Scheduler.revise(system, earlier, null, Monitor.NONE).solved().orElseThrow();
        assertEquals(List.of(), Scheduler.verify(system, solved.schedule()).violations());
        return solved;
    }

    private static Set<Slice> of(Schedule table, String... tasks) {
        return table.slices().stream()
                .filter(slice -> List.of(tasks).contains(slice.task()))
                .collect(Collectors.toSet());
    }

    @Test
    void independentTasksHaveTheRoomThatTheCoresLeave() {
        List<Room> rooms = Scheduler.room(on(1, "2 10", "6 20").build(), Monitor.NONE);
        assertEquals(
                Arrays.asList(null, "t1", "t2"), rooms.stream().map(Room::task).toList());
        assertEquals(
                List.of("2", "3.5", "2.666"),
                rooms.stream().map(room -> room.factor().toString()).toList());
        rooms.forEach(room -> assertTrue(
                room.limit().minus(room.factor()).toDouble() < 0.002
                        && room.cause().contains("but the cores can do"),
                room::toString));
    }

    @Test
    void theRoomCountsRulesAndMargins() {
        Specification system = on(2, "2 10", "2 10")
                .uses("t1", "bus")
                .uses("t2", "bus")
                .margin(Rational.of(1, 4))
                .build();
        Room room = Scheduler.room(system, "t1", Monitor.NONE).orElseThrow();
        assertEquals(3, room.factor().toDouble(), 0.03);
        assertEquals(3, room.limit().toDouble(), 0.03);
        assertTrue(room.cause().contains("resource bus"), room::cause);
        assertEquals(
                Analysis.Verdict.FEASIBLE,
                Scheduler.settle(longer(system, "t1", room.factor()), Monitor.NONE)
                        .verdict());
    }

    @Test
    void aSystemThatDoesNotFitHasAFactorBelowOneOrNone() {
        List<Room> rooms = Scheduler.room(on(1, "12 10", "1 10").build(), Monitor.NONE);
        assertEquals(Rational.parse("0.75"), rooms.get(1).factor());
        assertNull(rooms.get(2).factor());
    }

    @Test
    void anEditChangesOnlyTheJobsThatItMust() {
        Specification system =
                on(2, "1 5", "2 10", "3 20", "4 40").pinned("t2").pinned("t4").build();
        Schedule earlier = Scheduler.solve(system).table().orElseThrow();
        assertEquals(earlier, revised(system, earlier).schedule());

        Outcome.Solved longer = revised(longer(system, "t4", Rational.parse("1.02")), earlier);
        assertTrue(longer.notes().get(0).endsWith("No pinned task moved."), longer.notes()::toString);
        assertEquals(of(earlier, "t2", "t3"), of(longer.schedule(), "t2", "t3"));

        Outcome.Solved added = revised(
                system.withSystem(Systems.plus(
                        system.system(),
                        Task.periodic("slow", Systems.us(100), Systems.ms("80"), Systems.ms("80"), Rational.ZERO))),
                earlier);
        assertTrue(
                added.notes().get(0).startsWith("1 of 31 jobs differs from the earlier table: 1 of slow."),
                added.notes()::toString);

        Outcome.Solved removed = revised(Specifications.only(system, Set.of("t2", "t3", "t4")), earlier);
        assertEquals(
                List.of("No job differs from the earlier table. It no longer has t1."),
                removed.notes().subList(0, 1));
    }

    @Test
    void aTableOfQuiteAnotherSystemStillLeadsToAValidOne() {
        for (long seed = 0; seed < Long.getLong("rules.runs", 8); seed++) {
            Specification system = new RandomSpecifications(seed).product();
            Store other = Lengths.search(
                            new RandomSpecifications(seed + 1).small(),
                            Method.LP_DVFS,
                            Aim.QUICK_TABLE,
                            new Budget(Monitor.NONE, null))
                    .store();
            if (other.hasTable() && Scheduler.decide(system, Monitor.NONE).verdict() == Analysis.Verdict.FEASIBLE) {
                revised(system, other.schedule(Method.LP_DVFS));
            }
        }
    }

    @Test
    void aLooserSystemTakesTheTableOfATighterOneIfThatIsBetter() {
        Specification loose = on(2, "2 10", "2 10").build();
        Schedule tight =
                Scheduler.solve(on(1, "2 10 9", "2 10").build()).table().orElseThrow();
        Result fast = Scheduler.solve(loose, Method.GWA_NODVFS, null, Monitor.NONE);
        assertEquals(
                tight.slices(),
                Scheduler.best(loose, fast, List.of(tight), Monitor.NONE)
                        .table()
                        .orElseThrow()
                        .slices());
        assertEquals(fast, Scheduler.best(longer(loose, null, Rational.of(2)), fast, List.of(tight), Monitor.NONE));
    }
}
