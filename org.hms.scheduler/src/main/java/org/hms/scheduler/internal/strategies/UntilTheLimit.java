package org.hms.scheduler.internal.strategies;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Frame;
import org.hms.scheduler.internal.instance.InterruptTerms;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.search.Store;
import org.hms.scheduler.internal.search.Strategy;
import org.hms.scheduler.internal.sequence.FirstTable;
import org.hms.scheduler.internal.sequence.Improvement;
import org.hms.scheduler.internal.sequence.SearchSpace;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;

/**
 * Spends what is left of a time limit. Without a table it repairs list schedules from new seeds. With one it anneals again and again,
 * each time for longer, until the table meets its bound.
 */
record UntilTheLimit(Gives gives) implements Strategy {
    @Override
    public String name() {
        return "annealing until the limit";
    }

    @Override
    public Set<Feature> honours() {
        return Honours.BOOKINGS;
    }

    /** The linear program's table is optimal but for its ticks, and a repeated frame must stay regular to keep the firmware's table small. */
    @Override
    public boolean suits(Search search) {
        Specification system = search.system();
        return search.isOutermost()
                && !Specifications.isFluid(system)
                && (!search.store().hasTable()
                        || !Specifications.dependsOnOrder(system)
                        || Frame.of(system).isEmpty());
    }

    @Override
    public void run(Search search) {
        Store store = search.store();
        Budget budget = search.budget();
        for (int turn = 1; !store.hasTable() && search.space().isPresent() && !budget.isSpent(); turn++) {
            FirstTable.find(search.space().orElseThrow(), turn, budget).ifPresent(store::offer);
        }
        if (store.hasTable()) {
            InterruptTerms terms = store.terms();
            SearchSpace space = SearchSpace.of(
                            search.system(), terms, store.slices().orElseThrow())
                    .orElseThrow();
            for (int turn = 1; search.mayGain(Limits.PROMISED_GAP); turn++) {
                Optional<List<Slice>> slices = new Improvement(space, budget, turn)
                        .anneal(
                                new Improvement.Starts(
                                        store.tables(terms), terms.equals(search.terms()) ? store.drafts() : List.of()),
                                false,
                                0);
                if (slices.isEmpty()) {
                    return;
                }
                store.offer(slices.get(), terms);
            }
        }
    }
}
