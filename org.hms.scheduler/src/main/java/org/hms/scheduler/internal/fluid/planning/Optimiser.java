package org.hms.scheduler.internal.fluid.planning;

import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Clocks;
import org.hms.scheduler.internal.instance.PowerFactors;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Tasks;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.relaxation.Grouping;
import org.hms.scheduler.model.TaskSystem;

/** The table of least energy for periodic tasks and single jobs, as if overheads were free. */
public final class Optimiser {
    private final PowerFactors factors;
    private final Budget budget;

    public Optimiser(PowerFactors factors, Budget budget) {
        this.factors = factors;
        this.budget = budget;
    }

    /** In ticks. */
    public Speeds speeds(TaskSystem system) {
        return new Speeds(system, system.tick(), factors);
    }

    public Plan plan(TaskSystem system, Accuracy accuracy) {
        return plan(system, accuracy, Goal.OPTIMUM);
    }

    /** Gives no draft if even a clock per core misses the goal. */
    public Plan plan(TaskSystem system, Accuracy accuracy, Goal goal) {
        TaskSystem simple = Tasks.simplified(system);
        Plan plan = planAsGiven(simple, accuracy, goal);
        return plan.draft() != null || simple.equals(system) ? plan : planAsGiven(system, accuracy, goal);
    }

    /** The plan as if every core had a clock of its own. */
    public Plan planPerCore(Workload workload, Speeds speeds, Accuracy accuracy, Goal goal) {
        return new Planner(workload, speeds, Clocks.free(speeds.clusters(), workload.intervals()), accuracy, budget)
                .plan(new Grouping(workload, interval -> 0), goal);
    }

    private Plan planAsGiven(TaskSystem system, Accuracy accuracy, Goal goal) {
        Workload workload = new Workload(system, system.tick());
        Speeds speeds = speeds(system);
        Plan plan = planPerCore(workload, speeds, accuracy, goal);
        return speeds.hasSharedClocks() ? new SharedClockPlanner(workload, speeds, accuracy, budget).plan(plan) : plan;
    }
}
