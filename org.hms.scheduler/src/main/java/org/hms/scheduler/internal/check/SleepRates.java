package org.hms.scheduler.internal.check;

import java.util.List;
import java.util.Optional;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.ClusterPower;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.SleepState;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/**
 * The most power that sleeping can save, as a bound may assume it. A sleep of length L saves its state's saving times
 * {@code 1 - residency / L} a second. So where some task keeps every gap under a length, waking is charged for.
 */
final class SleepRates {
    private SleepRates() {}

    /** For each idle core of the cluster, in watts. */
    static Rational ofCore(Specification system, Windows windows, Cluster cluster) {
        return rate(
                system.power(cluster.name()).coreSleeps(),
                cluster.idlePower(),
                cluster.cores() == 1 ? longestGap(system, windows, cluster) : Optional.empty());
    }

    /** For the cluster's own power while all its cores are idle. */
    static Rational ofCluster(Specification system, Windows windows, Cluster cluster) {
        ClusterPower power = system.power(cluster.name());
        return rate(power.clusterSleeps(), power.base(), longestGap(system, windows, cluster));
    }

    private static Rational rate(List<SleepState> states, Rational awake, Optional<Rational> longestGap) {
        Rational most = Rational.ZERO;
        for (SleepState state : states) {
            Rational part = longestGap
                    .map(gap -> gap.isMoreThan(state.residency())
                            ? Rational.ONE.minus(state.residency().over(gap))
                            : Rational.ZERO)
                    .orElse(Rational.ONE);
            most = most.max(awake.minus(state.power()).times(part));
        }
        return most;
    }

    /** No gap outlasts the time from one job's earliest end to the next one's latest start, if they must run here. */
    private static Optional<Rational> longestGap(Specification system, Windows windows, Cluster cluster) {
        if (!system.power(cluster.name()).canSleep()) {
            return Optional.empty();
        }
        long shortest = Long.MAX_VALUE;
        for (int index = 0; index < system.tasks().size(); index++) {
            Task task = system.tasks().get(index);
            int at = index;
            if (task.kind() != Task.Kind.SPORADIC
                    && system.platform().clusters().stream()
                            .allMatch(other -> other.equals(cluster) == windows.mayUse(at, other))) {
                long[] from = windows.from[index];
                long[] to = windows.to[index];
                long span = to[0] + windows.horizon - from[from.length - 1];
                for (int job = 1; job < from.length; job++) {
                    span = Math.max(span, to[job] - from[job - 1]);
                }
                // A gap within one job is shorter still.
                long needed = windows.duration(task, cluster);
                shortest = Math.min(shortest, Math.min(span - 2 * needed, windows.horizon - needed));
            }
        }
        return shortest == Long.MAX_VALUE ? Optional.empty() : Optional.of(windows.unit.times(shortest));
    }
}
