package org.hms.scheduler.internal.strategies;

import java.util.Set;
import org.hms.scheduler.internal.exhaustive.ExhaustiveSearch;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.search.Strategy;
import org.hms.scheduler.model.Feature;

/**
 * Every table of a system with few ticks.
 *
 * @param early whether it goes before the annealing, which might use up a time limit
 */
record Exhaustive(boolean anyTable, boolean early) implements Strategy {

    @Override
    public String name() {
        return "exhaustive search";
    }

    @Override
    public Gives gives() {
        return Gives.GOOD_TABLE;
    }

    @Override
    public Set<Feature> honours() {
        return Honours.TICKS;
    }

    @Override
    public boolean suits(Search search) {
        return ExhaustiveSearch.mayServe(search.system());
    }

    @Override
    public void run(Search search) {
        search.budget().progress("Searching every table", 0);
        ExhaustiveSearch.Finding finding = ExhaustiveSearch.run(
                new Instance(search.system()), search.store().energy(), anyTable, search.budget());
        finding.slices().ifPresent(search.store()::offer);
        if (finding.complete()) {
            search.noteExhausted();
        }
    }
}
