package org.hms.scheduler.internal.strategies;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.hms.scheduler.internal.instance.InterruptTerms;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.internal.search.Aim;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.search.Strategy;
import org.hms.scheduler.internal.sequence.TermSearch;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Specification;

/**
 * Chooses how slowly the cores with interrupts may run, and how deeply they may sleep, and searches under the terms that promise most.
 */
record TermsForInterrupts(Aim aim) implements Strategy {
    /** Two estimates this close are told apart only by a full search. */
    private static final double CLOSE = 0.01;

    /** So many full searches at most, and only one on a large system. */
    private static final int MOST_SEARCHES = 2;

    /** So many terms are tried for a quick table, which a full search needs to start from. */
    private static final int MOST_TRIED = 6;

    @Override
    public String name() {
        return "terms for interrupts";
    }

    @Override
    public Gives gives() {
        return aim == Aim.OPTIMUM ? Gives.GOOD_TABLE : Gives.FIRST_TABLE;
    }

    @Override
    public Set<Feature> honours() {
        return Honours.BOOKINGS;
    }

    /** For a first table the quickest terms are the best, unless a task needs a lower frequency. */
    @Override
    public boolean suits(Search search) {
        Specification system = search.system();
        return !search.hasChosenTerms()
                && (aim == Aim.OPTIMUM || system.has(Feature.NEEDED_FREQUENCY))
                && InterruptTerms.quickest(system).byCluster().keySet().stream()
                        .anyMatch(cluster ->
                                InterruptTerms.choices(system, cluster).size() > 1);
    }

    @Override
    public void run(Search search) {
        List<Map.Entry<InterruptTerms, Double>> best = TermSearch.run(search.system(), search.budget());
        int searches = aim == Aim.OPTIMUM && Limits.isSmall(search.system()) ? MOST_SEARCHES : 1;
        double close = Double.POSITIVE_INFINITY;
        for (Map.Entry<InterruptTerms, Double> terms : best.subList(0, Math.min(MOST_TRIED, best.size()))) {
            // An estimate has a table of its own, but of a large system it knows only the frame.
            if (searches > 0
                    && terms.getValue() <= close
                    && (Limits.isSmall(search.system()) && terms.getValue() < Double.POSITIVE_INFINITY
                            || search.under(
                                            Specifications.withoutTypicalTimes(search.system()),
                                            terms.getKey(),
                                            Aim.QUICK_TABLE)
                                    .store()
                                    .hasTable())) {
                search.adopt(search.under(search.system(), terms.getKey(), aim));
                search.noteAnnealed();
                // Where the full search only matches its estimate, the estimates have already decided.
                double power =
                        search.store().energy() / search.system().horizon().toDouble();
                close = power < (1 - CLOSE) * terms.getValue() ? (1 + CLOSE) * terms.getValue() : 0;
                searches--;
            }
        }
    }
}
