package org.hms.scheduler.internal.rolling;

import java.util.Arrays;
import java.util.List;
import org.hms.scheduler.internal.instance.SpeedLadder;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Rational;

/**
 * The levels of one cluster, slowest first. Those above the convex hull count too: holding one of them can cost less than
 * switching between its neighbours.
 */
final class Levels {

    final Rational[] frequency;

    /** The frequency over the top one. */
    final double[] ratio;

    /** Above idle, in watts. */
    final double[] power;

    /** The indices of the levels on the hull. */
    private final int[] hull;

    Levels(List<Level> all, Cluster cluster) {
        List<Level> useful = SpeedLadder.hull(all, cluster.idlePower(), true);
        List<Level> kept = all.subList(all.indexOf(useful.get(0)), all.size());
        frequency = kept.stream().map(Level::frequency).toArray(Rational[]::new);
        ratio = kept.stream()
                .mapToDouble(
                        level -> level.frequency().over(cluster.topFrequency()).toDouble())
                .toArray();
        power = kept.stream()
                .mapToDouble(level -> level.power().minus(cluster.idlePower()).toDouble())
                .toArray();
        hull = useful.stream().mapToInt(kept::indexOf).toArray();
    }

    int top() {
        return ratio.length - 1;
    }

    /** The level that earns most when a second at the top frequency sells for the price. */
    int best(double price) {
        int best = 0;
        for (int level : hull) {
            best = price * ratio[level] - power[level] > price * ratio[best] - power[best] ? level : best;
        }
        return best;
    }

    /** The level so many steps up or down, along the hull or along all levels. It stops at either end. */
    int shifted(int level, int steps, boolean onHull) {
        if (!onHull) {
            return Math.max(0, Math.min(top(), level + steps));
        }
        int found = Arrays.binarySearch(hull, level);
        int from = found >= 0 ? found : steps > 0 ? -found - 2 : -found - 1;
        return hull[Math.max(0, Math.min(hull.length - 1, from + steps))];
    }

    /** The slowest level with at least this frequency over the top one, or else the top level. */
    int enoughFor(double least) {
        int level = 0;
        while (level < top() && ratio[level] < least) {
            level++;
        }
        return level;
    }
}
