package org.hms.scheduler.internal.instance;

import java.util.Map;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.jspecify.annotations.Nullable;

/** Tasks derived from others. */
public final class Tasks {
    private Tasks() {}

    /** Every copy of a task with other places or times goes through here. */
    private static Task copy(Task task, Rational wcet, @Nullable String onlyOn, Map<String, Rational> takes) {
        return new Task(task.name(), task.kind(), wcet, task.period(), task.deadline(), task.offset(), onlyOn, takes);
    }

    /** A job's seconds on the fastest core that it may use, with the margin and its dispatch. */
    public static Rational leastTime(Specification system, Task task) {
        return system.platform().clusters().stream()
                .filter(task::mayRunOn)
                .map(cluster -> task.timeOn(system.platform(), cluster))
                .reduce(Rational::min)
                .orElseThrow()
                .times(Rational.ONE.plus(system.margin()))
                .plus(system.dispatch());
    }

    /** The task with another only cluster and other times on clusters. */
    public static Task placed(Task task, @Nullable String onlyOn, Map<String, Rational> takes) {
        return copy(task, task.wcet(), onlyOn, takes);
    }

    /** One job with the same work in a window of ticks, which recurs in every pass of a table. */
    public static Task during(Task task, String name, Rational tick, long horizon, long from, long to) {
        return periodic(
                task,
                name,
                tick.times(horizon),
                tick.times(Math.max(1, Math.min(horizon, to - from))),
                tick.times(Math.floorMod(from, horizon)));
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
    public static Specification simplified(Specification system) {
        return isUnconstrained(system) ? withinPeriods(system) : system;
    }

    /** Whether every task has a period, and a deadline of at least that. */
    public static boolean isUnconstrained(Specification system) {
        return system.tasks().stream()
                .allMatch(task ->
                        task.kind() != Task.Kind.SINGLE && !task.deadline().isLessThan(task.period()));
    }

    /** The system with no deadline past its period. */
    public static Specification withinPeriods(Specification system) {
        return system.withTasks(system.tasks().stream()
                .map(task -> task.kind() == Task.Kind.SINGLE
                        ? task
                        : task.withTiming(task.period(), task.deadline().min(task.period()), task.offset()))
                .toList());
    }
}
