package org.hms.scheduler.model;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Tasks on a platform: what a {@link Specification} starts from.
 *
 * @param tick the table's time grain
 * @param dispatch the time lost whenever a core starts or resumes a job
 * @param migration the further time lost when the job last ran on another core
 */
public record TaskSystem(
        String name, Platform platform, List<Task> tasks, Rational tick, Rational dispatch, Rational migration) {
    /** One nanosecond. */
    public static final Rational DEFAULT_TICK = Rational.of(1, 1_000_000_000L);

    public TaskSystem {
        tasks = List.copyOf(tasks);
        Require.that(!tasks.isEmpty(), "System " + name + " has no task; add one");
        Require.positive("The tick", tick);
        Require.notNegative("The dispatch time", dispatch);
        Require.notNegative("The migration time", migration);
        Require.distinct("Task", tasks.stream().map(Task::name).toList());
        for (Task task : tasks) {
            Stream.concat(Stream.ofNullable(task.onlyOn()), task.takes().keySet().stream())
                    .forEach(cluster -> Require.that(
                            platform.cluster(cluster).isPresent(),
                            "Task " + task.name() + " names cluster " + cluster + ", which the platform lacks"));
        }
    }

    /** A system with the default tick and no overheads. */
    public static TaskSystem of(String name, Platform platform, List<Task> tasks) {
        return new TaskSystem(name, platform, tasks, DEFAULT_TICK, Rational.ZERO, Rational.ZERO);
    }

    public Optional<Task> task(String taskName) {
        return tasks.stream().filter(task -> task.name().equals(taskName)).findFirst();
    }

    public TaskSystem withTasks(List<Task> others) {
        return new TaskSystem(name, platform, others, tick, dispatch, migration);
    }

    public TaskSystem withPlatform(Platform other) {
        return new TaskSystem(name, other, tasks, tick, dispatch, migration);
    }

    public TaskSystem withTick(Rational other) {
        return new TaskSystem(name, platform, tasks, other, dispatch, migration);
    }
}
