package org.hms.scheduler.internal.instance;

import java.util.List;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.PowerCurve;
import org.hms.scheduler.model.Rational;
import org.jspecify.annotations.Nullable;

/** Clusters derived from others. */
public final class Clusters {
    private Clusters() {}

    /** Every copy of a cluster goes through here. */
    private static Cluster copy(
            Cluster cluster, boolean shared, Rational switchTime, List<Level> levels, @Nullable PowerCurve range) {
        return new Cluster(
                cluster.name(),
                cluster.cores(),
                cluster.idlePower(),
                cluster.performance(),
                shared,
                switchTime,
                levels,
                range);
    }

    public static Cluster withClock(Cluster cluster, boolean shared) {
        return copy(cluster, shared, cluster.switchTime(), cluster.levels(), cluster.range());
    }

    /** With these levels, and no time to switch between them. */
    public static Cluster withLevels(Cluster cluster, List<Level> levels) {
        return copy(cluster, cluster.sharedClock(), Rational.ZERO, levels, null);
    }

    /** With so much more power at every frequency. */
    public static Cluster withMorePower(Cluster cluster, Rational more) {
        PowerCurve range = cluster.range();
        return copy(
                cluster,
                cluster.sharedClock(),
                cluster.switchTime(),
                cluster.levels().stream()
                        .map(level -> new Level(level.frequency(), level.power().plus(more)))
                        .toList(),
                range == null
                        ? null
                        : new PowerCurve(
                                range.low(),
                                range.high(),
                                range.alpha(),
                                range.beta(),
                                range.staticPower().plus(more)));
    }
}
