package org.hms.scheduler.planning;

import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;
import org.hms.scheduler.partition.Grouping;
import org.hms.scheduler.workload.Budget;
import org.hms.scheduler.workload.Clocks;
import org.hms.scheduler.workload.Speeds;
import org.hms.scheduler.workload.Workload;

/** The table of least energy for periodic tasks and single jobs, as if overheads were free. */
public final class Optimiser {
    private Optimiser() {}

    public static Plan plan(TaskSystem system, Care care, Budget budget) {
        TaskSystem simple = simplified(system);
        Plan plan = planAsGiven(simple, care, budget);
        return plan.draft() != null || simple.equals(system) ? plan : planAsGiven(system, care, budget);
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

    /** The plan as if every core had a clock of its own. */
    public static Plan planPerCore(Workload workload, Speeds speeds, Care care, Budget budget) {
        return new Planner(workload, speeds, Clocks.free(speeds.clusters(), workload.intervals()), care, budget)
                .plan(new Grouping(workload, interval -> 0), Double.POSITIVE_INFINITY);
    }

    private static Plan planAsGiven(TaskSystem system, Care care, Budget budget) {
        Workload workload = new Workload(system, system.tick());
        Speeds speeds = new Speeds(system, system.tick());
        Plan plan = planPerCore(workload, speeds, care, budget);
        return speeds.hasSharedClocks() ? new SharedClockPlanner(workload, speeds, care, budget).plan(plan) : plan;
    }
}
