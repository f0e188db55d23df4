package org.hms.scheduler.internal.sequence;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Frame;
import org.hms.scheduler.internal.instance.InterruptTerms;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;

/** Estimates the energy under some {@link InterruptTerms}. It changes one cluster's terms at a time, for as long as the estimate falls. */
public final class TermSearch {
    private TermSearch() {}

    /** The terms that it tried, the most promising first, each with the average power in watts of the system's frame, or else its own. */
    public static List<Map.Entry<InterruptTerms, Double>> run(Specification whole, Budget budget) {
        Specification system = Frame.of(whole).map(Frame::system).orElse(whole);
        return estimates(system, budget).entrySet().stream()
                .map(entry -> Map.entry(
                        entry.getKey(), entry.getValue() / system.horizon().toDouble()))
                .sorted(Map.Entry.comparingByValue())
                .toList();
    }

    private static Map<InterruptTerms, Double> estimates(Specification system, Budget budget) {
        Map<InterruptTerms, Double> known = new LinkedHashMap<>();
        ToDoubleFunction<InterruptTerms> estimate = terms -> known.computeIfAbsent(
                terms,
                key -> SearchSpace.of(system, terms, List.of())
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
