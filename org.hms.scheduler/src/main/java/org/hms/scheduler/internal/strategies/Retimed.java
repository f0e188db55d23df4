package org.hms.scheduler.internal.strategies;

import java.util.Set;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.overheads.OverheadSearch;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.search.Strategy;
import org.hms.scheduler.model.Feature;

/** The linear program's tables, retimed for switches, dispatches and migrations. */
record Retimed(boolean thorough) implements Strategy {
    /** Retiming a large system takes many seconds, which only a poor table is worth. */
    private static final double POOR_GAP = 0.5;

    @Override
    public String name() {
        return "linear program, retimed";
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
        return search.system().has(Feature.OVERHEADS) && (Limits.isSmall(search.system()) || search.mayGain(POOR_GAP));
    }

    @Override
    public void run(Search search) {
        new OverheadSearch(search.system(), search.optimiser(), thorough, search.store(), search.budget()).run();
    }
}
