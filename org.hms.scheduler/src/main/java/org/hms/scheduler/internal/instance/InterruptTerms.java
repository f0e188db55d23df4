package org.hms.scheduler.internal.instance;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.ClusterPower;
import org.hms.scheduler.model.Interrupt;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.SleepState;
import org.hms.scheduler.model.Specification;

/**
 * What a table promises the interrupts: how slowly their cores may run, and how deeply they may sleep. That fixes each core's latency
 * and each interrupt's time before any job is placed. A table that keeps to less serves them better still.
 *
 * @param byCluster for each cluster that has interrupts
 */
public record InterruptTerms(Map<String, Term> byCluster) {
    /** A range of frequencies is tried at so many steps. */
    private static final int RANGE_STEPS = 8;

    /**
     * The terms for one cluster's cores with interrupts, and for those on their clocks.
     *
     * @param coreWake the longest entry plus exit of a state that they may sleep in
     * @param clusterWake likewise for the cluster's own states
     */
    public record Term(Rational low, Rational high, Rational coreWake, Rational clusterWake) {
        public boolean switches() {
            return !low.equals(high);
        }

        /** The interrupt's execution time. */
        public Rational time(Specification system, Interrupt interrupt) {
            return interrupt
                    .timeOn(system.platform())
                    .times(cluster(system, interrupt).topFrequency())
                    .over(low);
        }

        /** From the interrupt's arrival to its end, counting the others on its core that have at least this priority. */
        public Rational response(Specification system, Interrupt interrupt, int priority) {
            Rational held = system.dispatch()
                    .plus(coreWake)
                    .plus(clusterWake)
                    .plus(
                            switches()
                                            || system.changeTerms()
                                                    .switching()
                                                    .contains(interrupt.core().cluster())
                                    ? cluster(system, interrupt).switchTime()
                                    : Rational.ZERO);
            return system.interrupts().stream()
                    .filter(other -> other.core().equals(interrupt.core()) && other.priority() >= priority)
                    .map(other -> time(system, other))
                    .reduce(held, Rational::plus);
        }

        /** The latency of the interrupt's core. */
        public Rational latency(Specification system, Interrupt interrupt) {
            return response(system, interrupt, Integer.MIN_VALUE);
        }

        boolean serves(Specification system, Interrupt interrupt) {
            return !response(system, interrupt, interrupt.priority()).isMoreThan(interrupt.deadline())
                    && !latency(system, interrupt).isMoreThan(interrupt.gap());
        }
    }

    private static Cluster cluster(Specification system, Interrupt interrupt) {
        return system.platform().cluster(interrupt.core().cluster()).orElseThrow();
    }

    /** Top frequencies, unless other modes fix one, and no sleep that takes time. No table serves an interrupt sooner, or loses less time to it. */
    public static InterruptTerms quickest(Specification system) {
        Map<String, Term> byCluster = new LinkedHashMap<>();
        system.interrupts().stream()
                .map(interrupt -> cluster(system, interrupt))
                .forEach(cluster -> {
                    Rational frequency =
                            system.changeTerms().fixedIn(cluster.name()).orElse(cluster.topFrequency());
                    byCluster.put(cluster.name(), new Term(frequency, frequency, Rational.ZERO, Rational.ZERO));
                });
        return new InterruptTerms(byCluster);
    }

    /** All terms for a cluster that serve its interrupts in time: one frequency, or any from one up to the top. */
    public static List<Term> choices(Specification system, String name) {
        Cluster cluster = system.platform().cluster(name).orElseThrow();
        boolean maySwitch = !cluster.sharedClock() || cluster.cores() == 1;
        List<Term> terms = new ArrayList<>();
        for (Level level : Chip.levels(system, cluster, RANGE_STEPS)) {
            for (Rational high :
                    new TreeSet<>(List.of(level.frequency(), maySwitch ? cluster.topFrequency() : level.frequency()))) {
                for (Rational coreWake : wakes(system.power(name).coreSleeps())) {
                    wakes(system.power(name).clusterSleeps())
                            .forEach(
                                    clusterWake -> terms.add(new Term(level.frequency(), high, coreWake, clusterWake)));
                }
            }
        }
        system.changeTerms()
                .fixedIn(name)
                .ifPresent(fixed ->
                        terms.removeIf(term -> term.switches() || !term.low().equals(fixed)));
        terms.removeIf(
                term -> !new InterruptTerms(Map.of(name, term)).late(system).isEmpty());
        return terms;
    }

    private static SortedSet<Rational> wakes(List<SleepState> states) {
        return Stream.concat(Stream.of(Rational.ZERO), states.stream().map(SleepState::shortest))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** The interrupts that these terms do not serve in time. */
    public List<Interrupt> late(Specification system) {
        return system.interrupts().stream()
                .filter(interrupt -> of(interrupt.core().cluster())
                        .filter(term -> !term.serves(system, interrupt))
                        .isPresent())
                .toList();
    }

    public Optional<Term> of(String cluster) {
        return Optional.ofNullable(byCluster.get(cluster));
    }

    public InterruptTerms with(String cluster, Term term) {
        Map<String, Term> changed = new LinkedHashMap<>(byCluster);
        changed.put(cluster, term);
        return new InterruptTerms(changed);
    }

    /** The cluster's base power, and the states that one of its cores and the cluster itself may sleep in. */
    ClusterPower power(Specification system, String cluster, int core) {
        ClusterPower all = system.power(cluster);
        boolean interrupted = system.interrupts().stream()
                .anyMatch(interrupt -> interrupt.core().equals(new Audit.Core(cluster, core)));
        return of(cluster)
                .map(term -> {
                    List<SleepState> ofCore = within(all.coreSleeps(), term.coreWake);
                    boolean keptAwake = ofCore.isEmpty() && !all.coreSleeps().isEmpty();
                    return new ClusterPower(
                            all.base(),
                            interrupted ? ofCore : all.coreSleeps(),
                            keptAwake ? List.of() : within(all.clusterSleeps(), term.clusterWake));
                })
                .orElse(all);
    }

    private static List<SleepState> within(List<SleepState> states, Rational wake) {
        return states.stream()
                .filter(state -> !state.shortest().isMoreThan(wake))
                .toList();
    }
}
