package org.hms.scheduler.internal.search;

import org.hms.scheduler.internal.feasibility.Feasibility;
import org.hms.scheduler.internal.fluid.planning.Accuracy;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Tasks;
import org.hms.scheduler.model.TaskSystem;

/** Jobs that queue behind each other waste part of a tick each. Ending them within their periods avoids that. */
final class WithinPeriodsStrategy implements Strategy {
    @Override
    public String name() {
        return "deadlines within periods";
    }

    @Override
    public boolean appliesTo(Search search) {
        return FluidStrategy.serves(search)
                && search.mayGain(Limits.COARSE_GAP)
                && !Tasks.withinPeriods(search.system()).equals(Tasks.simplified(search.system()));
    }

    @Override
    public void run(Search search) {
        TaskSystem capped = Tasks.withinPeriods(search.system());
        if (Feasibility.fits(capped, search.budget())) {
            search.optimiser()
                    .plan(capped, Accuracy.OPTIMAL)
                    .slices(search.system())
                    .ifPresent(search::offer);
        }
    }
}
