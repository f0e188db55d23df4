package org.hms.scheduler.internal.strategies;

import java.util.Set;
import java.util.stream.Collectors;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.internal.rents.RentSearch;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.search.Store;
import org.hms.scheduler.internal.search.Strategy;
import org.hms.scheduler.model.Feature;

/** A bound that sees how each job can really run, with its overheads and interrupts, and what chains, precedences and waking cost. */
record RentedBound() implements Strategy {
    /** A smaller gap says enough. */
    private static final double WORTH = 0.03;

    /** With more tasks, a large table has too many different sets of active jobs. */
    private static final int FEW_TASKS = 16;

    @Override
    public String name() {
        return "bound from rents";
    }

    @Override
    public Gives gives() {
        return Gives.BOUND;
    }

    @Override
    public Set<Feature> honours() {
        return Honours.RELAXED.stream()
                .filter(feature -> feature != Feature.RANGES)
                .collect(Collectors.toSet());
    }

    @Override
    public boolean suits(Search search) {
        Store store = search.store();
        return store.hasTable()
                && !Specifications.isFluid(search.system())
                && (search.isOutermost() || !search.system().has(Feature.TYPICAL_TIMES))
                && (Limits.isSmall(search.system()) || search.system().tasks().size() <= FEW_TASKS)
                && store.proof().filter(proof -> proof.rents() == null).isPresent()
                && !search.budget().isSpent()
                && store.audit().energy() > (1 + WORTH) * store.bound();
    }

    @Override
    public void run(Search search) {
        Store store = search.store();
        RentSearch.find(
                        search.system(),
                        store.proof().orElseThrow(),
                        store.slices().orElseThrow(),
                        store.audit().energy(),
                        search.budget())
                .ifPresent(store::offer);
    }
}
