package org.hms.scheduler.internal.sporadic;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Tasks;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/** The ways to reserve time for sporadic tasks, and what holds for all of them. */
public final class Reservations {

    /** A job gets so many whole windows, and may just miss one more. The best trade of energy and size first. */
    private static final int[] WHOLE_WINDOWS = {7, 31, 3, 1};

    private Reservations() {}

    public static boolean areNeeded(TaskSystem system) {
        return system.tasks().stream().anyMatch(task -> task.kind() == Task.Kind.SPORADIC);
    }

    /** Polling servers of several fineness, the most useful first. */
    public static List<Reservation> servers(TaskSystem system) {
        return Arrays.stream(WHOLE_WINDOWS)
                .mapToObj(windows -> Servers.of(system, windows))
                .flatMap(Optional::stream)
                .toList();
    }

    /**
     * The system's tasks with one polling server in place of each sporadic task, for each fineness that keeps the table
     * small. Without sporadic tasks, just the tasks.
     */
    public static List<List<Task>> withServers(TaskSystem system) {
        return Arrays.stream(WHOLE_WINDOWS)
                .mapToObj(windows -> system.tasks().stream()
                        .map(task -> task.kind() == Task.Kind.SPORADIC ? Servers.polling(system, task, windows) : task)
                        .toList())
                .distinct()
                .filter(tasks -> Limits.exceeded(system.withTasks(tasks), system.horizon())
                        .isEmpty())
                .toList();
    }

    /** One repeated frame, if the system's times allow it. */
    public static Optional<Reservation> frames(TaskSystem system) {
        return Frames.of(system);
    }

    /** The repeated frame, then the servers. */
    public static List<Reservation> all(TaskSystem system) {
        return Stream.concat(Frames.of(system).stream(), servers(system).stream())
                .toList();
    }

    /** A job's work, as a multiple of itself, with the dispatch that it pays if it arrives in mid-slot. */
    static Rational withArrival(TaskSystem system, Task task) {
        Platform platform = system.platform();
        Rational shortest = Collections.min(platform.clusters().stream()
                .map(cluster -> task.timeOn(platform, cluster))
                .toList());
        return Rational.ONE.plus(system.dispatch().over(shortest));
    }

    /** A job may go on from any slot to the next, so every slice must allow for a migration. */
    static TaskSystem cautious(TaskSystem system, List<Task> tasks) {
        return new TaskSystem(
                system.name(),
                system.platform(),
                tasks,
                system.tick(),
                system.dispatch().plus(system.migration()),
                Rational.ZERO);
    }

    /** A system that needs no more energy than any table: each sporadic task's density, anywhere in the horizon. */
    public static TaskSystem relaxed(TaskSystem system) {
        Rational horizon = system.horizon();
        return system.withTasks(system.tasks().stream()
                .map(task -> task.kind() == Task.Kind.SPORADIC
                        ? Tasks.periodic(
                                Tasks.scaled(task, horizon.times(task.density()).over(task.wcet())),
                                task.name(),
                                horizon,
                                horizon,
                                Rational.ZERO)
                        : task)
                .toList());
    }

    public static Problem failure(TaskSystem system) {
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
