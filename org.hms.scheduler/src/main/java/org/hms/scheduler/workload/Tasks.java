package org.hms.scheduler.workload;

import java.util.Map;
import java.util.TreeMap;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Task;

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
}
