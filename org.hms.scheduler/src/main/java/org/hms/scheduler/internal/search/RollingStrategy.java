package org.hms.scheduler.internal.search;

import org.hms.scheduler.internal.fluid.planning.Accuracy;
import org.hms.scheduler.internal.fluid.planning.Goal;
import org.hms.scheduler.internal.fluid.planning.Optimiser;
import org.hms.scheduler.internal.fluid.planning.Plan;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Tasks;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.rolling.RollingHorizon;
import org.hms.scheduler.model.TaskSystem;

/** For a large system with overheads, a {@link RollingHorizon} on the linear program's prices, and their bound. */
record RollingStrategy(boolean thorough) implements Strategy {
    /** Prices for shared clocks take up to a second, and raise the bound only where dense tasks leave a larger gap. */
    private static final double WORTH_PHASES = 0.025;

    /** With fewer, the retimed linear program is as quick, and mostly better. */
    private static final int FEWEST_JOBS = 400;

    @Override
    public String name() {
        return thorough ? "rolling horizon" : "rolling horizon, quick";
    }

    /**
     * The quick one serves whoever needs any table. It also stands in for the linear program on shared clocks, which a time
     * limit may stop before it has one.
     */
    @Override
    public boolean appliesTo(Search search) {
        if (!isLargeEnough(search)) {
            return false;
        }
        if (thorough) {
            return OverheadStrategy.serves(search) && search.aim().compareTo(Aim.GOOD_TABLE) >= 0;
        }
        return OverheadStrategy.serves(search)
                ? search.aim() == Aim.ANY_TABLE
                : FluidStrategy.serves(search)
                        && search.budget().left().isPresent()
                        && search.optimiser().speeds(search.system()).hasSharedClocks();
    }

    static boolean isLargeEnough(Search search) {
        return search.system().jobCount().intValueExact() >= FEWEST_JOBS;
    }

    @Override
    public void run(Search search) {
        TaskSystem system = Tasks.withinPeriods(search.system());
        Optimiser optimiser = search.optimiser();
        Speeds speeds = optimiser.speeds(system);
        Plan plan =
                optimiser.planPerCore(new Workload(system, system.tick()), speeds, Accuracy.ROUGH, Goal.FIRST_BOUND);
        if (plan.relaxation().shortfall() > 1) {
            return;
        }
        if (thorough) {
            search.offer(plan.prices());
        }
        RollingHorizon.plan(search.system(), speeds, plan.relaxation(), thorough, search.budget())
                .ifPresent(search::offer);
        if (thorough && speeds.hasSharedClocks() && search.hasTable() && search.mayGain(WORTH_PHASES)) {
            search.offer(optimiser.roughPhases(plan, speeds).prices());
        }
    }
}
