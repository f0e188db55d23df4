package org.hms.scheduler.internal.search;

import org.hms.scheduler.internal.fluid.compaction.Compaction;
import org.hms.scheduler.internal.fluid.ordering.LevelMerging;
import org.hms.scheduler.internal.fluid.planning.Accuracy;
import org.hms.scheduler.internal.fluid.planning.Plan;
import org.hms.scheduler.internal.sporadic.Reservations;

/** The linear program's optimum and its prices, for independent tasks without overheads. */
final class FluidStrategy implements Strategy {
    @Override
    public String name() {
        return "linear program";
    }

    /** Whether the linear program's tables are valid for the system. */
    static boolean serves(Search search) {
        return search.isOwnMethod()
                && search.aim() != Aim.QUICK_TABLE
                && !search.isOrdered()
                && !search.system().hasOverheads()
                && !Reservations.areNeeded(search.system());
    }

    @Override
    public boolean appliesTo(Search search) {
        return serves(search);
    }

    @Override
    public void run(Search search) {
        Plan plan = search.optimiser()
                .plan(search.system(), search.aim() == Aim.OPTIMUM ? Accuracy.COMPACT : Accuracy.OPTIMAL);
        search.offer(
                () -> plan.slices(search.system())
                        .map(slices -> LevelMerging.apply(search.system(), search.factors(), slices))
                        .map(slices -> Compaction.apply(
                                search.system(), search.optimiser().speeds(search.system()), slices, search.budget())),
                plan.prices());
        if (!plan.optimal()) {
            search.noteIncomplete();
        }
    }
}
