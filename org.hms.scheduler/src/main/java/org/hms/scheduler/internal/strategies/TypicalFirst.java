package org.hms.scheduler.internal.strategies;

import java.util.Set;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.search.Aim;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.search.Strategy;
import org.hms.scheduler.internal.typical.Split;
import org.hms.scheduler.internal.typical.SplitSearch;
import org.hms.scheduler.model.Feature;

/** For independent tasks with typical times: the table of least energy for the best {@link Split} that is found. */
record TypicalFirst() implements Strategy {
    @Override
    public String name() {
        return "typical parts first";
    }

    @Override
    public Gives gives() {
        return Gives.GOOD_TABLE;
    }

    @Override
    public Set<Feature> honours() {
        return Honours.with(Honours.INDEPENDENT, Feature.TYPICAL_TIMES);
    }

    @Override
    public boolean suits(Search search) {
        return search.system().has(Feature.TYPICAL_TIMES)
                && search.system().jobCount().longValueExact()
                        <= Limits.mostJobs(search.system().platform()) / 2;
    }

    @Override
    public void run(Search search) {
        new SplitSearch(search.system(), search.optimiser(), search.budget())
                .best()
                .flatMap(split ->
                        search.within(split.system(), Aim.GOOD_TABLE).store().slices().map(split::joined).stream())
                .findFirst()
                .ifPresent(search.store()::offer);
    }
}
