package org.hms.scheduler.internal.strategies;

import java.util.Set;
import org.hms.scheduler.internal.feasibility.Feasibility;
import org.hms.scheduler.internal.fluid.planning.Accuracy;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Tasks;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.search.Strategy;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Specification;

/** Jobs that queue behind each other waste part of a tick each. Ending them within their periods avoids that. */
record WithinPeriods() implements Strategy {

    @Override
    public String name() {
        return "deadlines within periods";
    }

    @Override
    public Gives gives() {
        return Gives.GOOD_TABLE;
    }

    @Override
    public Set<Feature> honours() {
        return Honours.FLUID;
    }

    @Override
    public boolean suits(Search search) {
        return search.mayGain(Limits.COARSE_GAP)
                && !Tasks.withinPeriods(search.system()).equals(Tasks.simplified(search.system()));
    }

    @Override
    public void run(Search search) {
        Specification capped = Tasks.withinPeriods(search.system());
        if (Feasibility.fits(capped, search.budget())) {
            search.optimiser()
                    .plan(capped, Accuracy.OPTIMAL)
                    .slices(search.system())
                    .ifPresent(search.store()::offer);
        }
    }
}
