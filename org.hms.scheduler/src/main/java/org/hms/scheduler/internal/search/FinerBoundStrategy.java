package org.hms.scheduler.internal.search;

import org.hms.scheduler.internal.fluid.planning.Accuracy;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.model.TaskSystem;

/** Prices found on windows that were rounded to ticks fit the true windows badly. Those for a finer tick fit better. */
final class FinerBoundStrategy implements Strategy {
    /** Rounding to this part of a tick costs less than the promised gap, even where a job is one tick long. */
    private static final int FINER = 100_000;

    @Override
    public String name() {
        return "bound on finer ticks";
    }

    @Override
    public boolean appliesTo(Search search) {
        TaskSystem system = search.system();
        return FluidStrategy.serves(search)
                && search.isFluid()
                && search.hasTable()
                && search.wantsBound()
                && search.gap() > Limits.PROMISED_GAP
                && !search.budget().isSpent()
                && !Workload.exact(system).unit().over(system.tick()).isInteger()
                && Limits.exceeded(finer(system)).isEmpty();
    }

    private static TaskSystem finer(TaskSystem system) {
        return system.withTick(system.tick().over(FINER));
    }

    @Override
    public void run(Search search) {
        search.offer(search.optimiser()
                .plan(finer(search.system()), Accuracy.OPTIMAL)
                .prices());
    }
}
