package org.hms.scheduler.internal.fluid.planning;

import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Tasks;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.relaxation.Bundles;
import org.hms.scheduler.internal.relaxation.Grouping;
import org.hms.scheduler.internal.relaxation.HighPriceTasks;
import org.hms.scheduler.internal.relaxation.PhaseSearch;
import org.hms.scheduler.internal.relaxation.Prices;
import org.hms.scheduler.model.Specification;

/** The table of least energy for periodic tasks and single jobs, as if overheads were free. */
public final class Optimiser {
    /** A program with phases on so many visits takes about a tenth of a second. */
    private static final int MOST_ROUGH_VISITS = 2500;

    private final Budget budget;

    public Optimiser(Budget budget) {
        this.budget = budget;
    }

    /** In ticks. */
    public Speeds speeds(Specification system) {
        return new Speeds(system, system.tick());
    }

    public Plan plan(Specification system, Accuracy accuracy) {
        return plan(system, accuracy, Goal.OPTIMUM);
    }

    /** Gives no draft if even a clock per core misses the goal. */
    public Plan plan(Specification system, Accuracy accuracy, Goal goal) {
        Specification simple = Tasks.simplified(system);
        Plan plan = planAsGiven(simple, accuracy, goal);
        return plan.draft() != null || simple.equals(system) ? plan : planAsGiven(system, accuracy, goal);
    }

    /** The plan as if every core had a clock of its own. */
    public Plan planPerCore(Workload workload, Speeds speeds, Accuracy accuracy, Goal goal) {
        return Planner.perCore(workload, speeds, accuracy, goal, budget);
    }

    /** Prices from the first program alone, which are quick to find but may give a weaker bound than a plan's. */
    public Prices firstPrices(Specification system, boolean withSharedClocks) {
        Specification simple = Tasks.simplified(system);
        Speeds speeds = speeds(simple);
        Plan first = planPerCore(new Workload(simple, simple.tick()), speeds, Accuracy.ROUGH, Goal.FIRST_BOUND);
        return withSharedClocks && speeds.hasSharedClocks()
                ? first.prices().orBetter(roughPhases(first, speeds).prices())
                : first.prices();
    }

    /** The shared clocks' phases on few groups, starting from the plan for a clock per core. */
    public PhaseSearch roughPhases(Plan perCore, Speeds speeds) {
        Grouping highPrices = HighPriceTasks.times(perCore.relaxation(), speeds);
        Grouping finer = perCore.grouping().splitBy(highPrices::of);
        Grouping first = new Bundles(finer).totalVisits() > MOST_ROUGH_VISITS ? highPrices : finer;
        return new PhaseSearch(first, speeds, perCore.tolerance(), MOST_ROUGH_VISITS, budget).run();
    }

    private Plan planAsGiven(Specification system, Accuracy accuracy, Goal goal) {
        Workload workload = new Workload(system, system.tick());
        Speeds speeds = speeds(system);
        return speeds.hasSharedClocks()
                ? new SharedClockPlanner(workload, speeds, accuracy, budget).plan(goal)
                : planPerCore(workload, speeds, accuracy, goal);
    }
}
