package org.hms.scheduler.model;

import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Identical cores with either levels or a range.
 *
 * @param performance work per cycle, relative to the other clusters
 * @param levels kept in order of frequency; empty if there is a range
 */
public record Cluster(
        String name,
        int cores,
        Rational idlePower,
        Rational performance,
        boolean sharedClock,
        Rational switchTime,
        List<Level> levels,
        @Nullable PowerCurve range) {
    public Cluster {
        Require.that(cores > 0, "Cluster " + name + " has " + cores + " cores; it needs at least 1");
        Require.notNegative("The idle power of " + name, idlePower);
        Require.positive("The performance of " + name, performance);
        Require.notNegative("The switch time of " + name, switchTime);
        Require.that(levels.isEmpty() == (range != null), "Cluster " + name + " needs either levels or a range");
        levels = levels.stream().sorted(Comparator.comparing(Level::frequency)).toList();
        Require.distinct("Frequency", levels.stream().map(Level::frequency).toList());
    }

    /** A cluster with a clock per core, free switching and performance 1. */
    public static Cluster of(String name, int cores, Rational idlePower, List<Level> levels) {
        return new Cluster(name, cores, idlePower, Rational.ONE, false, Rational.ZERO, levels, null);
    }

    public Rational topFrequency() {
        return range != null ? range.high() : levels.get(levels.size() - 1).frequency();
    }

    /** Whether it has a level at this frequency, or a range that holds it. */
    public boolean offers(Rational frequency) {
        if (range != null) {
            return !frequency.isLessThan(range.low()) && !frequency.isMoreThan(range.high());
        }
        for (Level level : levels) {
            if (level.frequency().equals(frequency)) {
                return true;
            }
        }
        return false;
    }

    public Cluster withCores(int count) {
        return new Cluster(name, count, idlePower, performance, sharedClock, switchTime, levels, range);
    }
}
