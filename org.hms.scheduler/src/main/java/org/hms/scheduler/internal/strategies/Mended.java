package org.hms.scheduler.internal.strategies;

import java.util.Optional;
import java.util.Set;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.internal.relaxation.RelaxedSystem;
import org.hms.scheduler.internal.search.Aim;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.search.Strategy;
import org.hms.scheduler.internal.sequence.FirstTable;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Specification;

/**
 * For a large system, or one on a range, with few rules or with sleep states: a table of independent tasks, in which the jobs that break a rule are booked
 * anew. Where cores are nearly full this is far better than a list schedule.
 */
record Mended() implements Strategy {

    /** With overheads that table takes seconds, and one for a chip that often sleeps is seldom nearer the bound. */
    private static final double WORTH_WITH_OVERHEADS = 0.05;

    @Override
    public String name() {
        return "independent tasks, mended";
    }

    @Override
    public Gives gives() {
        return Gives.GOOD_TABLE;
    }

    @Override
    public Set<Feature> honours() {
        return Honours.MENDED;
    }

    @Override
    public boolean suits(Search search) {
        Specification system = search.system();

        return Specifications.dependsOnOrder(system)
                && system.changeTerms().fixed().isEmpty()
                && !Specifications.areMostlyTied(system)
                && (!search.store().hasTable()
                        || (Limits.hasManyJobs(system) || system.has(Feature.RANGES))
                                && search.mayGain(
                                        system.has(Feature.OVERHEADS) ? WORTH_WITH_OVERHEADS : Limits.COARSE_GAP));
    }

    @Override
    public void run(Search search) {
        search.within(RelaxedSystem.forTables(Specifications.inOwnOrder(search.system())), Aim.GOOD_TABLE)
                .store()
                .slices()
                .flatMap(slices ->
                        search.system().rules().isEmpty() && !search.system().has(Feature.CHANGE_POINTS)
                                ? Optional.of(slices)
                                : search.spaceFor(slices)
                                        .flatMap(space -> FirstTable.mend(space, slices, true, search.budget())))
                .ifPresent(search.store()::offer);
    }
}
