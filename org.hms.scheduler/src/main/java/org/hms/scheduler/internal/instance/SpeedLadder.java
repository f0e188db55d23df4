package org.hms.scheduler.internal.instance;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.PowerCurve;
import org.hms.scheduler.model.Rational;

/**
 * The levels of a cluster that are worth using: the lower convex hull of speed against power above idle, from idling
 * upwards. A range is sampled so finely that mixing two neighbours costs a few millionths more than the curve.
 */
public final class SpeedLadder {

    /** What mixing two samples may cost over the curve; a small part of the promised gap. */
    private static final double RANGE_ERROR = 4e-6;

    /** Limits the program's columns for a very wide or steep range. */
    private static final int MAX_SAMPLES = 4000;

    /** A frequency is written to a table with so many digits, rounded up so that no work is lost. */
    private static final MathContext FREQUENCY_DIGITS = new MathContext(9, RoundingMode.CEILING);

    private final List<Level> levels;
    private final double[] ratio;
    private final double[] power;
    private final double[] sag;
    private final boolean continuous;

    public SpeedLadder(Platform platform, Cluster cluster) {
        PowerCurve range = cluster.range();
        continuous = range != null && range.beta().isMoreThan(Rational.ONE);
        List<Level> offered = range == null ? cluster.levels() : sample(platform, cluster, range);
        levels = hull(offered, cluster.idlePower(), false);
        ratio = new double[levels.size()];
        power = new double[levels.size()];
        sag = new double[levels.size()];
        for (int level = 0; level < levels.size(); level++) {
            Level point = levels.get(level);
            ratio[level] = point.frequency().over(cluster.topFrequency()).toDouble();
            power[level] = point.power().minus(cluster.idlePower()).toDouble();
            if (range != null && continuous) {
                sag[level] = sag(platform, cluster, range, point.frequency());
            }
        }
    }

    /** The levels on the hull, with or without those that lie on a straight part of it. */
    public static List<Level> hull(List<Level> levels, Rational idlePower, boolean keepStraight) {
        List<Level> hull = new ArrayList<>();
        for (Level level : levels) {
            while (!hull.isEmpty()) {
                Level middle = hull.get(hull.size() - 1);
                Level before = hull.size() > 1 ? hull.get(hull.size() - 2) : null;
                Rational fromFrequency = before == null ? Rational.ZERO : before.frequency();
                Rational fromPower = before == null ? idlePower : before.power();
                int bend = middle.power()
                        .minus(fromPower)
                        .times(level.frequency().minus(fromFrequency))
                        .compareTo(level.power()
                                .minus(fromPower)
                                .times(middle.frequency().minus(fromFrequency)));
                if (bend < 0 || (bend == 0 && keepStraight)) {
                    break;
                }
                hull.remove(hull.size() - 1);
            }
            hull.add(level);
        }
        return hull;
    }

    /** The natural logarithm of the ratio between neighbouring samples. */
    private static double spacing(PowerCurve range) {
        double beta = range.beta().toDouble();
        double width = StrictMath.log(range.high().over(range.low()).toDouble());
        return beta <= 1 ? width : Math.max(Math.sqrt(8 * RANGE_ERROR / (beta * (beta - 1))), width / MAX_SAMPLES);
    }

    private static List<Level> sample(Platform platform, Cluster cluster, PowerCurve range) {
        double growth = StrictMath.exp(spacing(range));
        List<Level> samples = new ArrayList<>();
        Rational frequency = range.low();
        while (frequency.isLessThan(range.high())) {
            samples.add(levelAt(platform, cluster, frequency));
            Rational following = roundedUp(Rational.of(BigDecimal.valueOf(frequency.toDouble() * growth)));
            frequency = following.isMoreThan(frequency) ? following : range.high();
        }
        samples.add(levelAt(platform, cluster, range.high()));
        return samples;
    }

    /** A cluster's levels, or those at the ends of so many equal steps over its range. */
    public static List<Level> evenLevels(Platform platform, Cluster cluster, int steps) {
        PowerCurve range = cluster.range();
        if (range == null) {
            return cluster.levels();
        }
        Rational step = range.high().minus(range.low()).over(steps);
        return IntStream.rangeClosed(0, steps)
                .mapToObj(index -> index == 0
                        ? range.low()
                        : roundedUp(range.low().plus(step.times(index))).min(range.high()))
                .distinct()
                .map(frequency -> levelAt(platform, cluster, frequency))
                .toList();
    }

    /** A frequency of a range with its power. */
    public static Level levelAt(Platform platform, Cluster cluster, Rational frequency) {
        return new Level(frequency, Rational.of(BigDecimal.valueOf(platform.power(cluster, frequency))));
    }

    /** The next frequency that is short enough to be written down and read back exactly. */
    public static Rational roundedUp(Rational frequency) {
        return Rational.of(frequency.toDecimal(FREQUENCY_DIGITS));
    }

    /** A chord over a width w lies at most w^2/8 times the largest second derivative above the curve. */
    private static double sag(Platform platform, Cluster cluster, PowerCurve range, Rational frequency) {
        double beta = range.beta().toDouble();
        double speed = platform.speed(cluster, frequency).toDouble();
        double growth = StrictMath.exp(spacing(range)) * (1 + 1e-7);
        double extreme = beta >= 2 ? speed * growth : speed / growth;
        double width = speed * (growth - 1);
        return range.alpha().toDouble() * beta * (beta - 1) * StrictMath.pow(extreme, beta - 2) * width * width / 8;
    }

    /** A cluster's fastest level. */
    public static Level top(Platform platform, Cluster cluster) {
        List<Level> levels = evenLevels(platform, cluster, 1);
        return levels.get(levels.size() - 1);
    }

    public List<Level> levels() {
        return Collections.unmodifiableList(levels);
    }

    public int size() {
        return ratio.length;
    }

    public int top() {
        return ratio.length - 1;
    }

    public Rational frequency(int level) {
        return levels.get(level).frequency();
    }

    /** The level's frequency over the top one; 0 for level -1, which is idling. */
    public double ratio(int level) {
        return level < 0 ? 0 : ratio[level];
    }

    /** The level's power above idle; 0 for level -1. */
    public double power(int level) {
        return level < 0 ? 0 : power[level];
    }

    /** The power that a lower bound may count on: no frequency of a range lies under the hull of these. */
    public double leastPower(int level) {
        return power[level] - sag[level];
    }

    /** The extra power per extra ratio of this level over the one below. */
    public double slope(int level) {
        return (power(level) - power(level - 1)) / (ratio(level) - ratio(level - 1));
    }

    /** Whether one frequency between two levels is at least as cheap as a mix of them. */
    public boolean isContinuous() {
        return continuous;
    }

    /** The level that earns most when a second at the top frequency sells for the price. */
    public int bestLevel(double price) {
        int low = 0;
        int high = top();
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (slope(middle) < price) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }

    /** The most that a second at any frequency between two levels earns, beyond its power. */
    public double worth(double price, int fromLevel, int toLevel) {
        // Earnings are concave in the level, and the sag moves their peak by less than one.
        int peak = Math.max(fromLevel, Math.min(toLevel, bestLevel(price)));
        double best = Double.NEGATIVE_INFINITY;
        for (int level = Math.max(fromLevel, peak - 1); level <= Math.min(toLevel, peak + 1); level++) {
            best = Math.max(best, price * ratio[level] - leastPower(level));
        }
        return best;
    }
}
