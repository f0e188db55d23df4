package org.hms.scheduler.internal.search;

import org.hms.scheduler.internal.fluid.planning.Accuracy;
import org.hms.scheduler.internal.instance.BothCores;
import org.hms.scheduler.internal.fluid.planning.Goal;
import org.hms.scheduler.internal.instance.Limits;
import java.util.List;
import org.hms.scheduler.internal.fluid.planning.Optimiser;
import java.util.Optional;
import org.hms.scheduler.internal.fluid.planning.Plan;
import org.hms.scheduler.internal.relaxation.Prices;
import org.hms.scheduler.internal.rolling.RollingHorizon;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.model.TaskSystem;
import org.hms.scheduler.internal.instance.Tasks;
import org.hms.scheduler.internal.instance.Workload;
/** For a large system with overheads, a {@link RollingHorizon} on the linear program's prices, and their bound. */
record RollingStrategy(boolean thorough) implements Strategy {
    @Override
    public String name() {
        return thorough ? "rolling horizon" : "rolling horizon, quick";
    }

    /** The quick one serves whoever needs a table soon. */
    @Override
    public boolean appliesTo(Search search) {
        boolean wanted = thorough
                ? search.aim().compareTo(Aim.GOOD_TABLE) >= 0
                : search.aim() == Aim.ANY_TABLE || search.budget().left().isPresent();
        return wanted && OverheadStrategy.serves(search) && !Limits.isSmall(search.system());
    }

    @Override
    public void run(Search search) {
        TaskSystem system = Tasks.withinPeriods(search.system());
        Optimiser optimiser = search.optimiser();
        Speeds speeds = optimiser.speeds(system);
        long t0 = System.nanoTime();
        Plan plan = optimiser.planPerCore(new Workload(system, system.tick()), speeds, Accuracy.ROUGH, Goal.FIRST_BOUND);
        if (plan.relaxation().shortfall() > 1) {
            return;
        }
        long t1 = System.nanoTime();
        if (thorough) {
            search.offer(plan.prices());
        }
        long t2 = System.nanoTime();
        RollingHorizon.plan(search.system(), speeds, plan.relaxation(), thorough, search.budget()).ifPresent(search::offer);
        if (Boolean.getBoolean("t")) System.out.printf("lp %.2f check %.2f roll %.2f%n", (t1 - t0) / 1e9, (t2 - t1) / 1e9, (System.nanoTime() - t2) / 1e9);
        if (Boolean.getBoolean("ph")) { double b = search.bound(); search.offer(optimiser.roughPhases(plan, speeds).prices()); System.out.printf("phases %.2f%n", 100 * (search.bound() / b - 1)); }
    }
}
