package org.hms.scheduler.internal.strategies;

import java.util.Set;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.internal.search.Aim;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.search.Strategy;
import org.hms.scheduler.model.Feature;

/** For a system with typical times, a table and a bound that take no notice of them. Every engine can give those. */
record WorstCase(Aim aim) implements Strategy {
    @Override
    public String name() {
        return "worst case";
    }

    @Override
    public Gives gives() {
        return aim == Aim.OPTIMUM ? Gives.GOOD_TABLE : Gives.FIRST_TABLE;
    }

    @Override
    public Set<Feature> honours() {
        return Honours.RELAXED;
    }

    /** Where order matters, the local search plans for typical times itself. */
    @Override
    public boolean suits(Search search) {
        return search.system().has(Feature.TYPICAL_TIMES)
                && (aim != Aim.OPTIMUM || Specifications.isFluid(search.system()));
    }

    @Override
    public void run(Search search) {
        search.adopt(search.within(Specifications.withoutTypicalTimes(search.system()), aim));
    }
}
