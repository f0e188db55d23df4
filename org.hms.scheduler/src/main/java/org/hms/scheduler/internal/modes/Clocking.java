package org.hms.scheduler.internal.modes;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.InterruptTerms;
import org.hms.scheduler.internal.sequence.TermSearch;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.ChangeTerms;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Interrupt;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;

/**
 * How the cores with interrupts are clocked over all modes. A change of frequency between two modes adds a switch to their latency.
 * Either the interrupts allow for that in every mode, or those cores keep one frequency throughout.
 *
 * @param switching the clusters whose interrupts allow for it
 */
record Clocking(Set<String> switching, Map<Audit.Core, Rational> fixed) {
    static final Clocking NONE = new Clocking(Set.of(), Map.of());

    /** The one that promises least energy, and then top frequencies throughout if that is another. */
    static List<Clocking> of(Modes modes, Budget budget) {
        List<Cluster> clusters = clusters(modes);
        Clocking top = NONE;
        for (Cluster cluster : clusters) {
            top = top.fixing(modes, cluster, cluster.topFrequency());
        }
        Clocking best = top;
        for (Cluster cluster : clusters) {
            Clocking free = best.freeing(cluster);

            Clocking fixed = best;
            boolean costsNothing = modes.modes().stream()
                    .map(Modes.Mode::specification)
                    .allMatch(mode -> free.choices(mode, cluster).equals(NONE.choices(mode, cluster))
                            && mode.rules().stream()
                                    .filter(rule -> rule.keyword().equals(Rule.START_JITTER))
                                    .noneMatch(rule -> free.holdsUp(mode, Objects.requireNonNull(rule.limit()))));
            best = costsNothing
                    ? free
                    : Stream.concat(
                                    Stream.of(free),
                                    frequencies(modes, cluster).stream()
                                            .map(frequency -> fixed.fixing(modes, cluster, frequency)))
                            .map(other -> Map.entry(other, other.estimate(modes, budget)))
                            .min(Map.Entry.comparingByValue())
                            .orElseThrow()
                            .getKey();
        }
        return Stream.of(best, top).distinct().toList();
    }

    /** The one that some tables keep, and then one that leaves all clocks free. A cluster's interrupts allow for a switch unless their cores have one frequency in all of them. */
    static List<Clocking> keeping(Modes modes, Map<String, Schedule> tables) {
        Clocking kept = NONE;
        Clocking free = NONE;
        for (Cluster cluster : clusters(modes)) {
            List<Audit.Core> cores = cores(modes, cluster);
            List<Rational> used = tables.values().stream()
                    .flatMap(table -> table.slices().stream())
                    .filter(slice -> slice.cluster().equals(cluster.name())
                            && (cluster.sharedClock() || cores.contains(new Audit.Core(slice.cluster(), slice.core()))))
                    .map(Slice::frequency)
                    .distinct()
                    .toList();
            Rational only = used.isEmpty() ? cluster.topFrequency() : used.get(0);
            kept = used.size() <= 1 && cluster.offers(only) ? kept.fixing(modes, cluster, only) : kept.freeing(cluster);
            free = free.freeing(cluster);
        }
        return Stream.of(kept, free).distinct().toList();
    }

    /** Those with interrupts for which a change of mode may mean a switch. */
    private static List<Cluster> clusters(Modes modes) {
        return modes.modes().get(0).specification().platform().clusters().stream()
                .filter(cluster -> cluster.switchTime().signum() > 0
                        && !cores(modes, cluster).isEmpty()
                        && !modes.changes().isEmpty())
                .toList();
    }

    private static List<Audit.Core> cores(Modes modes, Cluster cluster) {
        return modes.modes().stream()
                .flatMap(mode -> mode.specification().interrupts().stream())
                .map(Interrupt::core)
                .filter(core -> core.cluster().equals(cluster.name()))
                .distinct()
                .toList();
    }

    /** Those that serve the interrupts of some mode, the highest first. */
    private static List<Rational> frequencies(Modes modes, Cluster cluster) {
        return modes.modes().stream()
                .flatMap(mode -> NONE.choices(mode.specification(), cluster).stream())
                .map(InterruptTerms.Term::low)
                .distinct()
                .sorted(Comparator.reverseOrder())
                .toList();
    }

    private Clocking fixing(Modes modes, Cluster cluster, Rational frequency) {
        Map<Audit.Core, Rational> more = new LinkedHashMap<>(fixed);
        cores(modes, cluster).forEach(core -> more.put(core, frequency));
        return new Clocking(switching, more);
    }

    private Clocking freeing(Cluster cluster) {
        Map<Audit.Core, Rational> fewer = new LinkedHashMap<>(fixed);
        fewer.keySet().removeIf(core -> core.cluster().equals(cluster.name()));
        Set<String> more = new TreeSet<>(switching);
        more.add(cluster.name());
        return new Clocking(more, fewer);
    }

    /** The mode under this clocking alone, with its margin in its times. */
    private Specification applyTo(Specification mode) {
        return mode.toBuilder()
                .add(new ChangeTerms(List.of(), Map.of(), List.of(), switching, fixed))
                .build()
                .withMarginInTimes();
    }

    private List<InterruptTerms.Term> choices(Specification mode, Cluster cluster) {
        return InterruptTerms.choices(applyTo(mode), cluster.name());
    }

    /** Whether some core's latency is longer than this even under the quickest terms. */
    private boolean holdsUp(Specification mode, Rational time) {
        Specification system = applyTo(mode);
        InterruptTerms terms = InterruptTerms.quickest(system);
        return system.interrupts().stream()
                .anyMatch(interrupt -> terms.of(interrupt.core().cluster())
                        .orElseThrow()
                        .latency(system, interrupt)
                        .isMoreThan(time));
    }

    /** In watts, by the modes' shares. */
    private double estimate(Modes modes, Budget budget) {
        return modes.modes().stream()
                .mapToDouble(mode -> (Double.MIN_NORMAL
                                + Objects.requireNonNullElse(mode.share(), Rational.ONE)
                                        .toDouble())
                        * TermSearch.run(applyTo(mode.specification()), budget)
                                .get(0)
                                .getValue())
                .sum();
    }

    /** By core, the most seconds that it can need after a change from this mode: its latency there, and a switch. */
    Map<Audit.Core, Rational> guards(Specification mode) {
        Specification system = applyTo(mode);
        Map<Audit.Core, Rational> guards = new LinkedHashMap<>();
        for (Cluster cluster : system.platform().clusters()) {
            for (int index = 0; index < cluster.cores(); index++) {
                Audit.Core core = new Audit.Core(cluster.name(), index);
                boolean steady = cluster.levels().size() == 1
                        || fixed.keySet().stream()
                                .anyMatch(other -> other.equals(core)
                                        || cluster.sharedClock()
                                                && other.cluster().equals(cluster.name()));
                Rational latency = system.interrupts().stream()
                        .filter(interrupt -> interrupt.core().equals(core))
                        .limit(1)
                        .flatMap(interrupt ->
                                choices(mode, cluster).stream().map(term -> term.latency(system, interrupt)))
                        .reduce(Rational.ZERO, Rational::max);
                guards.put(core, latency.plus(steady ? Rational.ZERO : cluster.switchTime()));
            }
        }
        guards.values().removeIf(guard -> guard.signum() == 0);
        return guards;
    }
}
