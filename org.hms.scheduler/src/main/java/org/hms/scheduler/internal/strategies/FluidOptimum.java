package org.hms.scheduler.internal.strategies;

import java.util.Set;
import org.hms.scheduler.internal.fluid.compaction.Compaction;
import org.hms.scheduler.internal.fluid.ordering.LevelMerging;
import org.hms.scheduler.internal.fluid.planning.Accuracy;
import org.hms.scheduler.internal.fluid.planning.Plan;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.search.Strategy;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Specification;

/** The linear program's optimum and its prices. */
record FluidOptimum(Accuracy accuracy) implements Strategy {

    @Override
    public String name() {
        return "linear program";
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
    public void run(Search search) {
        Specification system = search.system();
        Plan plan = search.optimiser().plan(system, accuracy);
        search.store()
                .offer(
                        () -> plan.slices(system)
                                .map(slices -> LevelMerging.apply(system, slices))
                                .map(slices -> Compaction.apply(
                                        system, search.optimiser().speeds(system), slices, search.budget())),
                        plan.prices());
        if (!plan.optimal()) {
            search.noteIncomplete();
        }
    }
}
