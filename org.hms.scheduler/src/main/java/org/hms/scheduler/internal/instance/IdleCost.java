package org.hms.scheduler.internal.instance;

import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.ClusterPower;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.SleepState;
import org.hms.scheduler.model.Specification;

/**
 * What idling costs on one cluster: the one place in the solvers that knows of base power and sleep states. Lengths are
 * ticks, and energies watts times ticks. A gap is best spent in as few sleeps as the state's longest allows, or in none,
 * since a sleep's saving grows with its length and each sleep pays its residency.
 */
public final class IdleCost {
    /** A sleep state in ticks. */
    record State(String name, double saving, double residency, long shortest, long longest) {}

    final State[] ofCore;
    final State[] ofCluster;
    private final int cores;
    private final long horizon;
    private final double awakePower;

    IdleCost(Specification system, Cluster cluster, ClusterPower power) {
        horizon = system.horizonTicks();
        cores = cluster.cores();
        ofCore = states(power.coreSleeps(), cluster.idlePower(), system.tick());
        ofCluster = states(power.clusterSleeps(), power.base(), system.tick());
        awakePower = cluster.idlePower().times(cores).plus(power.base()).toDouble();
    }

    private IdleCost(IdleCost all, State[] ofCore) {
        this.ofCore = ofCore;
        ofCluster = all.ofCluster;
        cores = all.cores;
        horizon = all.horizon;
        awakePower = all.awakePower;
    }

    /** Without these states of a core; itself if it has none of them. */
    IdleCost without(List<String> names) {
        State[] kept = Arrays.stream(ofCore)
                .filter(state -> !names.contains(state.name))
                .toArray(State[]::new);
        return kept.length == ofCore.length ? this : new IdleCost(this, kept);
    }

    private State[] states(List<SleepState> states, Rational awake, Rational tick) {
        return states.stream()
                .map(state -> new State(
                        state.name(),
                        awake.minus(state.power()).toDouble(),
                        state.residency().over(tick).toDouble(),
                        state.shortest()
                                .over(tick)
                                .min(Rational.of(horizon))
                                .ceil()
                                .longValueExact(),
                        state.longest() == null
                                ? horizon
                                : state.longest()
                                        .over(tick)
                                        .min(Rational.of(horizon))
                                        .floor()
                                        .longValueExact()))
                .toArray(State[]::new);
    }

    public boolean canSleep() {
        return ofCore.length + ofCluster.length > 0;
    }

    /** Whether the cluster sleeps only while each of its cores does. */
    public boolean needsCoresAsleep() {
        return ofCore.length > 0;
    }

    /** The power of the cluster and all its cores when they are awake and idle. */
    public double awakePower() {
        return awakePower;
    }

    /** What so many sleeps in a row save in a gap, each as long as it can be; negative under the residency. */
    double saving(State state, long gap, long sleeps) {
        if (gap >= horizon) {
            return state.saving * horizon;
        }
        return sleeps == 0
                ? Double.NEGATIVE_INFINITY
                : state.saving * (Math.min(gap, sleeps * state.longest) - sleeps * state.residency);
    }

    /** The best number of sleeps for a gap; 0 if none fits. */
    long sleeps(State state, long gap) {
        if (gap < state.shortest || gap <= state.longest || gap >= horizon) {
            return gap < state.shortest ? 0 : 1;
        }
        if (state.longest < Math.max(1, state.shortest)) {
            return 0;
        }
        long whole = gap / state.longest;
        return gap % state.longest > state.residency && (whole + 1) * state.shortest <= gap ? whole + 1 : whole;
    }

    private double mostSaving(State[] states, long gap) {
        double most = Double.NEGATIVE_INFINITY;
        for (State state : states) {
            double saving = saving(state, gap, sleeps(state, gap));
            most = saving > most ? saving : most;
        }
        return most;
    }

    /** What a core saves in a gap; 0 if it had better stay awake. */
    public double coreSaving(long gap) {
        double saving = mostSaving(ofCore, gap);
        return saving > 0 ? saving : 0;
    }

    /**
     * What the cluster saves in a gap of all its cores. Where a core's own sleep would not pay in so short a gap, each
     * core is charged its loss, though its own gap may be longer. So this is never more than the table will save.
     */
    public double clusterSaving(long gap) {
        double saving = mostSaving(ofCluster, gap);
        if (saving > 0 && needsCoresAsleep()) {
            saving += cores * Math.min(0, mostSaving(ofCore, gap));
        }
        return saving > 0 ? saving : 0;
    }

    /** Whether {@link #clusterSaving} is exact for every gap. It tries each, so the horizon must be short. */
    public boolean isExact() {
        return Stream.of(ofCore, ofCluster).flatMap(Arrays::stream).allMatch(state -> state.longest == horizon)
                && (cores == 1
                        || !needsCoresAsleep()
                        || LongStream.rangeClosed(1, horizon)
                                .noneMatch(gap -> mostSaving(ofCluster, gap) > 0 && mostSaving(ofCore, gap) < 0));
    }

    /** The most power that a core's sleep saves, in a long gap. */
    public double coreSavingRate() {
        double most = 0;
        for (State state : ofCore) {
            most = Math.max(most, state.saving);
        }
        return most;
    }

    public double clusterSavingRate() {
        return Arrays.stream(ofCluster).mapToDouble(State::saving).max().orElse(0);
    }
}
