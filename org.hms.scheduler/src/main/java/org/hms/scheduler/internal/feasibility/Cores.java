package org.hms.scheduler.internal.feasibility;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;

/** The top speeds of cores on which all tasks run alike, in layers from the fastest down. */
final class Cores {
    private final List<Rational> speeds = new ArrayList<>();
    private final List<Long> atLeastAsFast = new ArrayList<>();

    Cores(Specification system, Rational[] speedByCluster) {
        Map<Rational, Long> counts = new TreeMap<>(Comparator.reverseOrder());
        for (int cluster = 0; cluster < speedByCluster.length; cluster++) {
            if (speedByCluster[cluster].signum() > 0) {
                counts.merge(
                        speedByCluster[cluster],
                        (long) system.platform().clusters().get(cluster).cores(),
                        Long::sum);
            }
        }
        long total = 0;
        for (Map.Entry<Rational, Long> layer : counts.entrySet()) {
            total += layer.getValue();
            speeds.add(layer.getKey());
            atLeastAsFast.add(Math.min(total, system.tasks().size()));
        }
    }

    int layers() {
        return speeds.size();
    }

    /** How much faster the layer is than the next. */
    Rational step(int layer) {
        return layer + 1 < layers() ? speeds.get(layer).minus(speeds.get(layer + 1)) : speeds.get(layer);
    }

    /** The cores that are at least as fast as the layer. */
    long count(int layer) {
        return atLeastAsFast.get(layer);
    }

    /** The speed of so many jobs on the fastest cores. */
    Rational serving(int jobs) {
        Rational sum = Rational.ZERO;
        for (int layer = 0; layer < layers(); layer++) {
            sum = sum.plus(step(layer).times(Math.min(jobs, count(layer))));
        }
        return sum;
    }
}
