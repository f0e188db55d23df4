package org.hms.scheduler.internal.strategies;

import java.util.Set;
import org.hms.scheduler.internal.fluid.planning.Accuracy;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.search.Strategy;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Specification;

/** Prices found on windows that were rounded to ticks fit the true windows badly. Those for a finer tick fit better. */
record FinerBound() implements Strategy {
    /** Rounding to this part of a tick costs less than the promised gap, even where a job is one tick long. */
    private static final int FINER = 100_000;

    @Override
    public String name() {
        return "bound on finer ticks";
    }

    @Override
    public Gives gives() {
        return Gives.BOUND;
    }

    @Override
    public Set<Feature> honours() {
        return Honours.FLUID;
    }

    @Override
    public boolean suits(Search search) {
        Specification system = search.system();
        return search.store().hasTable()
                && search.store().gap() > Limits.PROMISED_GAP
                && !search.budget().isSpent()
                && !Workload.exact(system).unit().over(system.tick()).isInteger()
                && Limits.exceeded(finer(system)).isEmpty();
    }

    private static Specification finer(Specification system) {
        return system.spanning(system.horizon()).withTick(system.tick().over(FINER));
    }

    @Override
    public void run(Search search) {
        search.store()
                .offer(search.optimiser()
                        .plan(finer(search.system()), Accuracy.OPTIMAL)
                        .prices());
    }
}
