package org.hms.scheduler.internal.instance;

import java.util.Map;
import java.util.TreeMap;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/** Tasks derived from others. */
public final class Tasks {
    private Tasks() {}

    /** The task with its execution time on every cluster multiplied by a factor. */
    public static Task scaled(Task task, Rational factor) {
        Map<String, Rational> takes = new TreeMap<>(task.takes());
        takes.replaceAll((cluster, time) -> time.times(factor));
        return new Task(
                task.name(),
                task.kind(),
                task.wcet().times(factor),
                task.period(),
                task.deadline(),
                task.offset(),
                task.onlyOn(),
                takes);
    }

    /** A periodic task with the same work per job. */
    public static Task periodic(Task task, String name, Rational period, Rational deadline, Rational offset) {
        return new Task(name, Task.Kind.PERIODIC, task.wcet(), period, deadline, offset, task.onlyOn(), task.takes());
    }

    /** A single job with the same work. */
    public static Task single(Task task, String name, Rational arrival, Rational deadline) {
        return new Task(
                name, Task.Kind.SINGLE, task.wcet(), Rational.ZERO, deadline, arrival, task.onlyOn(), task.takes());
    }

    /** Where every deadline is at least its period, constant shares are optimal, and they need only the periods. */
    public static TaskSystem simplified(TaskSystem system) {
        return isUnconstrained(system) ? withinPeriods(system) : system;
    }

    /** Whether every task has a period, and a deadline of at least that. */
    public static boolean isUnconstrained(TaskSystem system) {
        return system.tasks().stream()
                .allMatch(task ->
                        task.kind() != Task.Kind.SINGLE && !task.deadline().isLessThan(task.period()));
    }

    /** The system with no deadline past its period. */
    public static TaskSystem withinPeriods(TaskSystem system) {
        return system.withTasks(system.tasks().stream()
                .map(task -> task.kind() == Task.Kind.SINGLE
                        ? task
                        : task.withTiming(task.period(), task.deadline().min(task.period()), task.offset()))
                .toList());
    }
}
