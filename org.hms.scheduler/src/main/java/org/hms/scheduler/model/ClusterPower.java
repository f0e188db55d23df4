package org.hms.scheduler.model;

import java.util.List;

/**
 * What a cluster draws besides its cores' levels, and the states that it can sleep in.
 *
 * @param base the cluster's own power while it is awake, on top of its cores'
 */
public record ClusterPower(Rational base, List<SleepState> coreSleeps, List<SleepState> clusterSleeps) {
    /** No base power and no sleep states. */
    public static final ClusterPower NONE = new ClusterPower(Rational.ZERO, List.of(), List.of());

    public ClusterPower {
        Require.notNegative("A cluster's base power", base);
        coreSleeps = List.copyOf(coreSleeps);
        clusterSleeps = List.copyOf(clusterSleeps);
        Require.distinct(
                "Core sleep state", coreSleeps.stream().map(SleepState::name).toList());
        Require.distinct(
                "Cluster sleep state",
                clusterSleeps.stream().map(SleepState::name).toList());
    }

    public boolean canSleep() {
        return !coreSleeps.isEmpty() || !clusterSleeps.isEmpty();
    }

    /** Whether it has neither base power nor sleep states. */
    public boolean isNone() {
        return base.signum() == 0 && !canSleep();
    }
}
