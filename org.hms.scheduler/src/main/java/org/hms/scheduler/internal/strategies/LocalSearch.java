package org.hms.scheduler.internal.strategies;

import java.util.Set;
import org.hms.scheduler.internal.instance.Frame;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.search.Store;
import org.hms.scheduler.internal.search.Strategy;
import org.hms.scheduler.internal.sequence.Improvement;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Specification;

/** List schedules with one level for each cluster, or annealing over cores, order, levels and sleeps together. */
record LocalSearch(boolean annealing) implements Strategy {
    /** A large table of independent tasks that is closer to its bound than this gains too little for the time. */
    private static final double WORTH_WHEN_LARGE = 0.035;

    /** The same where the bound leaves out most overheads. */
    private static final double WORTH_WITH_OVERHEADS = 0.15;

    @Override
    public String name() {
        return annealing ? "annealing" : "list schedules by level";
    }

    @Override
    public Gives gives() {
        return Gives.BETTER_TABLE;
    }

    @Override
    public Set<Feature> honours() {
        return Honours.BOOKINGS;
    }

    @Override
    public boolean suits(Search search) {
        Specification system = search.system();
        double whenLarge = system.has(Feature.OVERHEADS) ? WORTH_WITH_OVERHEADS : WORTH_WHEN_LARGE;
        return !(search.isAnnealed() && (!annealing || Frame.of(system).isPresent()))
                && (Specifications.dependsOnOrder(system)
                        || search.mayGain(Limits.isSmall(system) ? Limits.COARSE_GAP : whenLarge));
    }

    @Override
    public void run(Search search) {
        Store store = search.store();
        Improvement improvement = new Improvement(
                (annealing ? search.spaceFor(store.slices().orElseThrow()) : search.space()).orElseThrow(),
                search.budget());
        if (annealing) {
            // The annealing counts neither the devices nor, with typical times, the worst case that the bound is on.
            double bound = search.system().has(Feature.TYPICAL_TIMES)
                    ? 0
                    : store.bound() - store.audit().energySplit().devices();
            improvement
                    .anneal(new Improvement.Starts(store.tables(), store.drafts()), search.isAnnealed(), bound)
                    .ifPresent(store::offer);
        } else {
            Improvement.Starts starts = improvement.chooseLevels(store.capacity());
            starts.valid().forEach(store::offer);
            store.offerDrafts(starts.drafts());
        }
    }
}
