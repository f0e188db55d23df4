package org.hms.scheduler.internal.instance;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.hms.scheduler.internal.check.Verifier;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Interrupt;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.SleepState;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/** A table of another version of a system, in that system's ticks and over its horizon. It need not be valid there. */
public final class EarlierTable {
    private EarlierTable() {}

    /** The system on a horizon that the table's divides or is a multiple of. A longer table stays that long. */
    public static Specification spanned(Specification system, Schedule table) {
        boolean longer = table.horizon().isMoreThan(system.horizon())
                && table.horizon().over(system.horizon()).isInteger()
                && system.tasks().stream().noneMatch(task -> task.kind() == Task.Kind.SINGLE)
                && table.slices().stream()
                        .allMatch(slice -> system.task(slice.task()).isPresent());
        return longer ? system.spanning(table.horizon()) : system;
    }

    /**
     * The slices, repeated or cut to the system's horizon, that name a task, a core and a frequency which it has. Each is given to the
     * job in whose window it lies, and left out if there is none.
     */
    public static List<Slice> slices(Specification system, Schedule table) {
        Rational scale = table.tick().over(system.tick());
        long horizon = system.horizonTicks();
        Rational passes = Rational.of(system.horizon().over(table.horizon()).ceil());
        if (passes.times(table.slices().size()).isMoreThan(Rational.of(Integer.MAX_VALUE / Long.SIZE))) {
            return List.of();
        }
        List<Slice> slices = new ArrayList<>();
        for (Slice slice : table.slices()) {
            Task task = system.task(slice.task()).orElse(null);
            boolean placed = task != null
                    && slice.start() >= 0
                    && system.platform()
                            .cluster(slice.cluster())
                            .filter(cluster -> task.mayRunOn(cluster)
                                    && slice.core() >= 0
                                    && slice.core() < cluster.cores()
                                    && cluster.offers(slice.frequency()))
                            .isPresent();
            for (long pass = 0; task != null && placed && pass < passes.floor().longValueExact(); pass++) {
                Rational start = Rational.of(slice.start())
                        .plus(Rational.of(table.horizonTicks()).times(pass))
                        .times(scale);
                Rational end = start.plus(scale.times(slice.length()));
                long from = start.min(Rational.of(horizon)).ceil().longValueExact();
                long to = end.min(Rational.of(horizon)).floor().longValueExact();
                int job = from >= to
                        ? -1
                        : task.kind() == Task.Kind.SPORADIC
                                ? slice.job()
                                : job(
                                        system,
                                        task,
                                        from,
                                        to,
                                        slice.job()
                                                + table.horizon()
                                                        .times(pass)
                                                        .over(period(system, task))
                                                        .floor()
                                                        .longValue());
                if (job >= 0) {
                    slices.add(
                            new Slice(slice.cluster(), slice.core(), from, to, slice.task(), job, slice.frequency()));
                }
            }
        }
        return slices;
    }

    private static Rational period(Specification system, Task task) {
        return task.kind() == Task.Kind.SINGLE ? system.horizon() : task.period();
    }

    /** The job that the slice had if its window holds it, else the last that is released before it if that one's does, else -1. */
    private static int job(Specification system, Task task, long from, long to, long had) {
        long latest = system.tick()
                .times(from)
                .minus(task.offset())
                .over(period(system, task))
                .floor()
                .longValue();
        return LongStream.of(had, latest)
                .mapToInt(number -> Math.floorMod(number, system.jobs(task)))
                .filter(job -> {
                    Rational release = task.release(job).over(system.tick());
                    long since = BigInteger.valueOf(from)
                            .subtract(release.ceil())
                            .mod(BigInteger.valueOf(system.horizonTicks()))
                            .longValueExact();
                    return !Rational.of(release.ceil())
                            .plus(Rational.of(since + to - from))
                            .isMoreThan(release.plus(task.deadline().over(system.tick())));
                })
                .findFirst()
                .orElse(-1);
    }

    /** What the verifier finds of the table's slices in the system, with sleeps in their gaps, if they are valid there. */
    public static Optional<Audit> measure(Specification system, Schedule table) {
        List<Slice> slices = slices(system, table);
        return Optional.of(Verifier.measure(system, slices, List.of()))
                .filter(Audit::isValid)
                .map(awake -> Verifier.measure(system, slices, SleepPlan.of(system, terms(system, table), slices)))
                .filter(Audit::isValid);
    }

    /** The terms that the table keeps for the system's interrupts. */
    public static InterruptTerms terms(Specification system, Schedule table) {
        InterruptTerms terms = InterruptTerms.quickest(system);
        for (String name : terms.byCluster().keySet()) {
            Cluster cluster = system.platform().cluster(name).orElseThrow();
            Set<Integer> cores = system.interrupts().stream()
                    .map(Interrupt::core)
                    .filter(core -> core.cluster().equals(name))
                    .map(Audit.Core::index)
                    .collect(Collectors.toSet());
            TreeSet<Rational> used = table.slices().stream()
                    .filter(slice ->
                            slice.cluster().equals(name) && (cluster.sharedClock() || cores.contains(slice.core())))
                    .map(Slice::frequency)
                    .filter(cluster::offers)
                    .collect(Collectors.toCollection(TreeSet::new));
            Rational low = used.isEmpty() ? cluster.topFrequency() : used.first();
            List<Sleep> sleeps = table.sleeps().stream()
                    .filter(sleep -> sleep.cluster().equals(name))
                    .toList();
            terms = terms.with(
                    name,
                    new InterruptTerms.Term(
                            low,
                            used.size() > 1 && !(cluster.sharedClock() && cluster.cores() > 1)
                                    ? cluster.topFrequency()
                                    : low,
                            slowest(
                                    system.power(name).coreSleeps(),
                                    sleeps.stream().filter(sleep -> cores.contains(sleep.core()))),
                            slowest(
                                    system.power(name).clusterSleeps(),
                                    sleeps.stream().filter(sleep -> sleep.core() == null))));
        }
        return terms;
    }

    private static Rational slowest(List<SleepState> states, Stream<Sleep> sleeps) {
        Set<String> used = sleeps.map(Sleep::state).collect(Collectors.toSet());
        return states.stream()
                .filter(state -> used.contains(state.name()))
                .map(SleepState::shortest)
                .reduce(Rational.ZERO, Rational::max);
    }
}
