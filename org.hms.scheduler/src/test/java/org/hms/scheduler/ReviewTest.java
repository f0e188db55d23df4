package org.hms.scheduler;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.internal.review.Revision;
import org.hms.scheduler.internal.search.Aim;
import org.hms.scheduler.internal.search.Store;
import org.hms.scheduler.internal.verdicts.Lengths;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Problem;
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

    /** The earlier table has every core full at the lowest level. */
    private static Specification full(boolean sharedClock) {
        Cluster cpu = Systems.clocked(Systems.cluster("cpu", 2, 20, 500, 70, 1000, 260), sharedClock, Systems.us(20));
        return Specification.of(Systems.withOverheads(
                Systems.system(
                        Systems.platform(cpu),
                        "0.995 5",
                        "0.99 5",
                        "1.99 10",
                        "1.99 10",
                        "3.99 20",
                        "1.99 100",
                        "7.9 100"),
                Systems.us(1),
                Systems.us(2),
                Systems.us(5)));
    }

    private static long changedJobs(Schedule earlier, Schedule revised) {
        return revised.slices().stream()
                .filter(slice -> !earlier.slices().contains(slice))
                .map(slice -> slice.task() + slice.job())
                .distinct()
                .count();
    }

    @Test
    void aFullTableTakesALongerJobWithFewChanges() {
        for (boolean shared : new boolean[] {false, true}) {
            Schedule earlier = Scheduler.solve(full(shared)).table().orElseThrow();
            Specification edited = longer(full(shared), "t7", Rational.parse("1.02"));
            Schedule revised = revised(edited, earlier).schedule();
            assertTrue(changedJobs(earlier, revised) <= 3, () -> changedJobs(earlier, revised) + " jobs");
            assertTrue(revised.energy()
                    < 1.01 * Scheduler.solve(edited).table().orElseThrow().energy());
        }
    }

    @Test
    void theSlotsOfASporadicTaskStayThroughAnEditOfAnother() {
        Specification periodic = on(2, "1 5", "2 10", "4 40").build();
        Specification system = periodic.withSystem(Systems.plus(
                periodic.system(), Task.sporadic("button", Systems.ms("1"), Systems.ms("20"), Systems.ms("10"))));
        Schedule earlier = Scheduler.solve(system).table().orElseThrow();

        Outcome.Solved edited = revised(longer(system, "t3", Rational.parse("1.02")), earlier);
        assertEquals(of(earlier, "button"), of(edited.schedule(), "button"));
        assertTrue(changedJobs(earlier, edited.schedule()) <= 2, edited.notes()::toString);

        String note = revised(longer(system, "button", Rational.of(2)), earlier)
                .notes()
                .get(0);
        assertTrue(note.startsWith("No valid table was found near the earlier one"), note);
    }

    @Test
    void everyEditOfARandomSystemLeadsToAValidTable() {
        for (long seed = 0; seed < Long.getLong("rules.runs", 8); seed++) {
            Specification system = new RandomSpecifications(seed).product();
            Store store = Lengths.search(
                            system,
                            Method.defaultFor(system.platform()),
                            Aim.QUICK_TABLE,
                            new Budget(Monitor.NONE, null))
                    .store();
            Specification edited = longer(
                    system,
                    system.tasks().get((int) (seed % system.tasks().size())).name(),
                    Rational.parse("1.1"));
            if (store.hasTable() && Scheduler.decide(edited, Monitor.NONE).verdict() == Analysis.Verdict.FEASIBLE) {
                revised(edited, store.schedule(Method.LP_DVFS));
            }
        }
    }

    @Test
    void aTimeLimitThatHasPassedGivesARefusal() {
        Specification system = on(2, "2 10 7", "2 10 6", "1 5 4").build();
        Schedule earlier = Scheduler.solve(system).table().orElseThrow();
        Result result = new Revision(
                        longer(system, "t1", Rational.of(2)), earlier, new Budget(Monitor.NONE, Duration.ofSeconds(-1)))
                .solve();
        assertEquals(
                Problem.NO_TABLE, ((Outcome.Refused) result.outcome()).problem().code());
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
