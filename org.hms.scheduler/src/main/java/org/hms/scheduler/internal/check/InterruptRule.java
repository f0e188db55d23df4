package org.hms.scheduler.internal.check;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Interrupt;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.SleepState;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.jspecify.annotations.Nullable;

/** Rule 15: each interrupt is served in time, whatever its core is doing, and each job gets back what interrupts can take from it. */
final class InterruptRule {
    private final Specification system;
    private final Findings findings;
    private final Map<String, Audit.Response> responses = new HashMap<>();

    /** Checks the interrupts' own deadlines. The neighbours are the tables to or from which this one changes. */
    InterruptRule(Specification system, Schedule table, List<Schedule> neighbours, Findings findings) {
        this.system = system;
        this.findings = findings;
        system.interrupts().stream()
                .collect(Collectors.groupingBy(Interrupt::core, LinkedHashMap::new, Collectors.toList()))
                .forEach((core, own) -> checkCore(core, own, table, neighbours));
    }

    /** Those of a core's clock. One without slices runs at its top. */
    private static SortedSet<Rational> frequencies(Schedule table, Cluster cluster, int core) {
        SortedSet<Rational> used = table.slices().stream()
                .filter(slice ->
                        slice.cluster().equals(cluster.name()) && (cluster.sharedClock() || slice.core() == core))
                .map(Slice::frequency)
                .collect(Collectors.toCollection(TreeSet::new));
        return used.isEmpty() ? new TreeSet<>(Set.of(cluster.topFrequency())) : used;
    }

    private void checkCore(Audit.Core core, List<Interrupt> own, Schedule table, List<Schedule> neighbours) {
        Cluster cluster = system.platform().cluster(core.cluster()).orElseThrow();
        List<Sleep> sleeps = table.sleeps();
        SortedSet<Rational> used = frequencies(table, cluster, core.index());
        boolean switches = used.size() > 1
                || neighbours.stream()
                        .anyMatch(other ->
                                !frequencies(other, cluster, core.index()).equals(used));
        if (used.size() > 1 && cluster.sharedClock() && cluster.cores() > 1) {
            findings.violation("The shared clock of " + cluster.name()
                    + " changes its frequency, although one of its cores has interrupts.");
        }
        Rational lowest = used.first();
        Rational stretch = cluster.topFrequency().over(lowest).times(Rational.ONE.plus(system.margin()));
        Function<Interrupt, Rational> time =
                interrupt -> interrupt.timeOn(system.platform()).times(stretch);
        Optional<SleepState> ofCore = slowest(system, sleeps, cluster.name(), core.index());
        Optional<SleepState> ofCluster = slowest(system, sleeps, cluster.name(), null);
        Rational held = Stream.concat(ofCore.stream(), ofCluster.stream())
                .map(SleepState::shortest)
                .reduce(system.dispatch(), Rational::plus)
                .plus(switches ? cluster.switchTime() : Rational.ZERO);
        Rational latency = own.stream().map(time).reduce(held, Rational::plus);
        double waking = waking(ofCore, cluster.idlePower())
                + waking(ofCluster, system.power(cluster.name()).base());
        double running = system.platform().power(cluster, lowest)
                + system.power(cluster.name()).base().toDouble()
                - ofCore.map(SleepState::power).orElse(cluster.idlePower()).toDouble()
                - ofCluster
                        .map(SleepState::power)
                        .orElse(system.power(cluster.name()).base())
                        .toDouble();
        for (Interrupt interrupt : own) {
            Rational response = own.stream()
                    .filter(other -> other.priority() >= interrupt.priority())
                    .map(time)
                    .reduce(held, Rational::plus);
            if (response.isMoreThan(interrupt.deadline())) {
                findings.violation("Interrupt " + interrupt.name() + " can take " + Quantities.time(response)
                        + " to be served, but is due in " + Quantities.time(interrupt.deadline()) + ".");
            } else if (latency.isMoreThan(interrupt.gap())) {
                findings.violation(
                        "Interrupt " + interrupt.name() + " can come again after " + Quantities.time(interrupt.gap())
                                + ", but the latency of its core is " + Quantities.time(latency) + ".");
            }
            double joules = time.apply(interrupt)
                                    .over(Rational.ONE.plus(system.margin()))
                                    .toDouble()
                            * running
                    + waking;
            responses.put(
                    interrupt.name(),
                    new Audit.Response(
                            interrupt.name(),
                            time.apply(interrupt),
                            response,
                            latency,
                            joules / interrupt.gap().toDouble()));
        }
    }

    /** The state with the longest entry plus exit among the sleeps of a core, or of a cluster itself. */
    static Optional<SleepState> slowest(
            Specification system, List<Sleep> sleeps, String cluster, @Nullable Integer core) {
        return sleeps.stream()
                .filter(sleep -> sleep.cluster().equals(cluster) && Objects.equals(sleep.core(), core))
                .flatMap(sleep -> SleepRule.state(system, sleep).stream())
                .max(Comparator.comparing(SleepState::shortest));
    }

    private static double waking(Optional<SleepState> state, Rational awake) {
        return state.map(sleep ->
                        awake.minus(sleep.power()).times(sleep.residency()).toDouble())
                .orElse(0.0);
    }

    List<Audit.Response> responses() {
        return system.interrupts().stream().map(this::response).toList();
    }

    private Audit.Response response(Interrupt interrupt) {
        return Objects.requireNonNull(responses.get(interrupt.name()));
    }

    /** What the interrupts on the cores of these slices can do to their task. */
    Threat to(List<Placed> slices) {
        Set<Audit.Core> cores = responses.isEmpty()
                ? Set.of()
                : slices.stream().map(Placed::core).collect(Collectors.toSet());
        Map<Interrupt, Audit.Response> own = new LinkedHashMap<>();
        system.interrupts().stream()
                .filter(interrupt -> cores.contains(interrupt.core()))
                .forEach(interrupt -> own.put(interrupt, response(interrupt)));
        return new Threat(own);
    }

    /** The interrupts of the cores that one task uses. */
    record Threat(Map<Interrupt, Audit.Response> interrupts) {
        /** The seconds that they can take from a job that is under way for so many. */
        Rational during(Rational seconds) {
            return interrupts.entrySet().stream()
                    .map(entry -> entry.getValue()
                            .time()
                            .times(Rational.of(seconds.plus(entry.getValue().latency())
                                    .over(entry.getKey().gap())
                                    .ceil())))
                    .reduce(Rational.ZERO, Rational::plus);
        }

        /** The longest by which they can delay a job's start. */
        Rational latency() {
            return interrupts.values().stream().map(Audit.Response::latency).reduce(Rational.ZERO, Rational::max);
        }
    }
}
