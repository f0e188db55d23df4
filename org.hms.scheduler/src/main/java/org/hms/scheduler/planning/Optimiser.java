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
        return plan(system, care, Goal.OPTIMUM, budget);
    }

    /** Gives no draft if even a clock per core misses the goal. */
    public static Plan plan(TaskSystem system, Care care, Goal goal, Budget budget) {
        TaskSystem simple = simplified(system);
        Plan plan = planAsGiven(simple, care, goal, budget);
        return plan.draft() != null || simple.equals(system) ? plan : planAsGiven(system, care, goal, budget);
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
        return planPerCore(workload, speeds, care, Goal.OPTIMUM, budget);
    }

    private static Plan planPerCore(Workload workload, Speeds speeds, Care care, Goal goal, Budget budget) {
        return new Planner(workload, speeds, Clocks.free(speeds.clusters(), workload.intervals()), care, budget)
                .plan(new Grouping(workload, interval -> 0), goal);
    }

    private static Plan planAsGiven(TaskSystem system, Care care, Goal goal, Budget budget) {
        Workload workload = new Workload(system, system.tick());
        Speeds speeds = new Speeds(system, system.tick());
        Plan plan = planPerCore(workload, speeds, care, goal, budget);
        return speeds.hasSharedClocks() ? new SharedClockPlanner(workload, speeds, care, budget).plan(plan) : plan;
    }
}
