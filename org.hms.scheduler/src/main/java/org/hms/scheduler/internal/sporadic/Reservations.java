package org.hms.scheduler.internal.sporadic;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Tasks;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/** The ways to reserve time for sporadic tasks, and what holds for all of them. */
public final class Reservations {

    /** A job gets so many whole windows, and may just miss one more. The best trade of energy and size first. */
    private static final int[] WHOLE_WINDOWS = {7, 31, 3, 1};

    /** In bytes, what a reservation's jobs may add to a search. */
    private static final long MOST_ADDED_HEAP = 192L << 20;

    private Reservations() {}

    /** Polling servers of several fineness, the most useful first. Pinned ones keep migrations from costing every slice. */
    public static List<Reservation> servers(Specification system, boolean pinned) {
        return Arrays.stream(WHOLE_WINDOWS)
                .mapToObj(windows -> Servers.of(system, windows, pinned))
                .flatMap(Optional::stream)
                .distinct()
                .toList();
    }

    /** Slots at strict periods, which serve where no polling server fits the cores or the table. */
    public static Optional<Reservation> slots(Specification system) {
        return Slots.of(system);
    }

    /** It does not ask how much heap there is, since the table would then depend on that. */
    static boolean isSmallEnough(Specification periodic, Specification original) {
        return Limits.exceeded(periodic).isEmpty()
                && Limits.leastHeap(periodic) <= Limits.leastHeap(original) + MOST_ADDED_HEAP;
    }

    /** One repeated frame, if the system's times allow it. */
    public static Optional<Reservation> frames(Specification system) {
        return Frames.of(system);
    }

    /** A job's work, as a multiple of itself, with the dispatch that it pays if it arrives in mid-slot. */
    static Rational withArrival(Specification system, Task task) {
        Platform platform = system.platform();
        Rational shortest = Collections.min(platform.clusters().stream()
                .map(cluster -> task.timeOn(platform, cluster))
                .toList());
        return Rational.ONE.plus(system.dispatch().over(shortest));
    }

    /** A job may go on from any slot to the next, so every slice must allow for a migration. */
    static TaskSystem cautious(Specification system, List<Task> tasks) {
        return new TaskSystem(
                system.name(),
                system.platform(),
                tasks,
                system.tick(),
                system.dispatch().plus(system.migration()),
                Rational.ZERO);
    }

    /** A system that needs no more energy than any table: each sporadic task's density, anywhere in the horizon. */
    public static Specification relaxed(Specification system) {
        Rational horizon = system.horizon();
        return system.withTasks(system.tasks().stream()
                .map(task -> task.kind() == Task.Kind.SPORADIC
                        ? Tasks.periodic(
                                task.scaled(horizon.times(task.density()).over(task.wcet())),
                                task.name(),
                                horizon,
                                horizon,
                                Rational.ZERO)
                        : task)
                .toList());
    }

    public static Problem failure(Specification system) {
        List<String> names = system.tasks().stream()
                .filter(task -> task.kind() == Task.Kind.SPORADIC)
                .sorted(Comparator.comparing(Task::density).reversed())
                .map(Task::name)
                .toList();
        return new Problem(
                Problem.NO_TABLE,
                "No table was found that reserves enough time for sporadic task " + names.get(0)
                        + (names.size() > 1 ? " and the others" : "")
                        + ". A table must hold a job's work in every stretch as long as its deadline. The system is not proven infeasible: a scheduler that decides at run time may meet all deadlines.",
                "Extend the deadline of " + names.get(0) + ", shorten its wcet, or add a core.",
                names,
                List.of());
    }
}
