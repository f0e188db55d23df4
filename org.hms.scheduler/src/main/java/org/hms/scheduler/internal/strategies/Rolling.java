package org.hms.scheduler.internal.strategies;

import java.util.Set;
import org.hms.scheduler.internal.fluid.planning.Accuracy;
import org.hms.scheduler.internal.fluid.planning.Goal;
import org.hms.scheduler.internal.fluid.planning.Optimiser;
import org.hms.scheduler.internal.fluid.planning.Plan;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Tasks;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.rolling.RollingHorizon;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.search.Strategy;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Specification;

/** For a large system, a {@link RollingHorizon} on the linear program's prices, and their bound. */
record Rolling(boolean thorough) implements Strategy {
    /** Prices for shared clocks take up to a second, and raise the bound only where dense tasks leave a larger gap. */
    private static final double WORTH_PHASES = 0.025;

    @Override
    public String name() {
        return thorough ? "rolling horizon" : "rolling horizon, quick";
    }

    @Override
    public Gives gives() {
        return Gives.GOOD_TABLE;
    }

    @Override
    public Set<Feature> honours() {
        return Honours.INDEPENDENT;
    }

    @Override
    public boolean suits(Search search) {
        return Limits.hasManyJobs(search.system());
    }

    @Override
    public void run(Search search) {
        Specification system = Tasks.withinPeriods(search.system());
        Optimiser optimiser = search.optimiser();
        Speeds speeds = optimiser.speeds(system);
        Plan plan =
                optimiser.planPerCore(new Workload(system, system.tick()), speeds, Accuracy.ROUGH, Goal.FIRST_BOUND);
        if (plan.relaxation().shortfall() > 1) {
            return;
        }
        if (thorough) {
            search.store().offer(plan.prices());
        }
        RollingHorizon.plan(search.system(), speeds, plan.relaxation(), thorough, search.budget())
                .ifPresent(search.store()::offer);
        if (thorough && speeds.hasSharedClocks() && search.store().hasTable() && search.mayGain(WORTH_PHASES)) {
            search.store().offer(optimiser.roughPhases(plan, speeds).prices());
        }
    }
}
