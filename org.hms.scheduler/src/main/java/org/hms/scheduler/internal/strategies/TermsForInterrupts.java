package org.hms.scheduler.internal.strategies;

import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Frame;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.internal.instance.InterruptTerms;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.search.Aim;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.search.Strategy;
import org.hms.scheduler.internal.sequence.Improvement;
import org.hms.scheduler.internal.sequence.SearchSpace;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;

/**
 * Chooses how slowly the cores with interrupts may run, and how deeply they may sleep. It changes one cluster's terms at a time for
 * as long as a quick estimate of the energy falls, and then searches under the best.
 */
record TermsForInterrupts(Aim aim) implements Strategy {
    /** Two estimates this close are told apart only by a full search. */
    private static final double CLOSE = 0.03;

    /** So many full searches at most. A later one runs only if there is no table yet, or if its estimate is close. */
    private static final int MOST_SEARCHES = 2;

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
        Map<InterruptTerms, Double> estimates =
                estimates(Frame.of(search.system()).map(Frame::system).orElse(search.system()), search.budget());
        List<InterruptTerms> best = estimates.keySet().stream()
                .sorted(Comparator.comparingDouble(terms -> estimates.getOrDefault(terms, 0.0)))
                .limit(MOST_SEARCHES)
                .toList();
        for (InterruptTerms terms : best) {
            boolean close = estimates.getOrDefault(terms, 0.0) < (1 + CLOSE) * estimates.getOrDefault(best.get(0), 0.0);
            if (!search.isAnnealed() || close && aim == Aim.OPTIMUM && Limits.isSmall(search.system())) {
                Search inner = search.under(terms, aim);
                if (inner.store().hasTable()) {
                    search.adopt(inner);
                    search.noteAnnealed();
                }
            }
        }
    }

    private static Map<InterruptTerms, Double> estimates(Specification system, Budget budget) {
        Map<InterruptTerms, Double> known = new LinkedHashMap<>();
        ToDoubleFunction<InterruptTerms> estimate = terms -> known.computeIfAbsent(
                terms,
                key -> SearchSpace.of(new Instance(system, terms))
                        .map(space -> new Improvement(space, budget).estimate())
                        .orElse(Double.POSITIVE_INFINITY));
        InterruptTerms best = InterruptTerms.quickest(system);
        estimate.applyAsDouble(best);
        for (int before = 0; before < known.size(); ) {
            before = known.size();
            for (String cluster : best.byCluster().keySet()) {
                for (boolean frequencies : new boolean[] {false, true}) {
                    InterruptTerms centre = best;
                    for (InterruptTerms.Term term : near(
                            centre.of(cluster).orElseThrow(), InterruptTerms.choices(system, cluster), frequencies)) {
                        InterruptTerms other = centre.with(cluster, term);
                        best = !budget.isSpent() && estimate.applyAsDouble(other) < estimate.applyAsDouble(best)
                                ? other
                                : best;
                    }
                }
            }
        }
        return known;
    }

    /** The choices with other sleeps alone; or those with other frequencies, each with the deepest sleeps that are no deeper. */
    private static Collection<InterruptTerms.Term> near(
            InterruptTerms.Term term, List<InterruptTerms.Term> choices, boolean frequencies) {
        if (!frequencies) {
            return choices.stream()
                    .filter(other ->
                            other.low().equals(term.low()) && other.high().equals(term.high()))
                    .toList();
        }
        Map<List<Rational>, InterruptTerms.Term> deepest = new LinkedHashMap<>();
        choices.stream()
                .filter(other -> !other.coreWake().isMoreThan(term.coreWake())
                        && !other.clusterWake().isMoreThan(term.clusterWake()))
                .forEach(other -> deepest.put(List.of(other.low(), other.high()), other));
        return deepest.values();
    }
}
