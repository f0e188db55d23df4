package org.hms.scheduler.internal.check;

import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.PowerCurve;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;

/**
 * What one cluster offers to jobs in the bound: its cores, and their power at each frequency. A setting is a level's
 * index, or for a range the frequency over the top one. All figures are rounded so that a job's worth is never too low.
 */
final class ClusterOffer {
    final int cores;

    /** Whether all cores that are busy have one setting. */
    final boolean shared;

    final boolean isRange;
    final double lowest;
    final double highest;

    /** The saving that the cluster forgoes while any core is busy, in watts. */
    double awakeCost;

    /** The saving that a core forgoes while it is busy. */
    private final double busyCost;

    private final double[] ratio;
    private final double[] power;

    /** A range's power above idle is {@code scale * setting ^ exponent + offset}. */
    private final double scale;

    private final double exponent;
    private final double offset;

    ClusterOffer(Specification system, Cluster cluster, Rational coreSaving, Rational clusterSaving) {
        cores = Math.min(cluster.cores(), system.tasks().size());
        shared = cluster.sharedClock() && cores > 1;
        busyCost = Outward.below(coreSaving);
        awakeCost = Outward.below(clusterSaving);
        Rational top = cluster.topFrequency();
        ratio = cluster.levels().stream()
                .mapToDouble(level -> Outward.above(level.frequency().over(top)))
                .toArray();
        power = cluster.levels().stream()
                .mapToDouble(level -> Outward.below(level.power().minus(cluster.idlePower())))
                .toArray();
        PowerCurve range = cluster.range();
        isRange = range != null;
        lowest = range == null ? 0 : Outward.below(range.low().over(top));
        highest = range == null ? ratio.length - 1 : 1;
        exponent = range == null ? 0 : range.beta().toDouble();
        scale = range == null
                ? 0
                : range.alpha().toDouble()
                        * StrictMath.pow(system.platform().speed(cluster, top).toDouble(), exponent);
        offset = range == null ? 0 : Outward.below(range.staticPower().minus(cluster.idlePower()));
    }

    /**
     * The most that a second of a job's work earns at any setting between two.
     *
     * @param price of a second at the top frequency
     * @param factor of the job's power above idle
     */
    double workWorth(double price, double factor, double from, double to) {
        if (!isRange) {
            double best = Double.NEGATIVE_INFINITY;
            for (int level = (int) from; level <= to; level++) {
                best = Math.max(best, net(Outward.productUp(price, ratio[level]), factor, power[level]));
            }
            return best;
        }
        if (exponent <= 1) {
            return Math.max(onCurve(price, factor, from), onCurve(price, factor, to));
        }
        // The worth is concave, so it lies under its tangent at any point.
        double at = Math.max(from, Math.min(to, bestSetting(price, factor)));
        double slope = factor * scale * exponent * StrictMath.pow(at, exponent - 1);
        double rising = Outward.productUp(Outward.sumUp(price, -Outward.below(slope)), Outward.sumUp(to, -at));
        double falling = Outward.productUp(Outward.sumUp(Outward.above(slope), -price), Outward.sumUp(at, -from));
        return Outward.sumUp(onCurve(price, factor, at), Math.max(0, Math.max(rising, falling)));
    }

    /** The same for a second of being dispatched, which does no work. */
    double dispatchWorth(double price, double factor, double from, double to) {
        return Outward.sumUp(price, workWorth(0, factor, from, to));
    }

    /** About where on a range a second of work earns most. */
    double bestSetting(double price, double factor) {
        double peak = exponent > 1 && factor * scale > 0
                ? StrictMath.pow(price / (factor * scale * exponent), 1 / (exponent - 1))
                : onCurve(price, factor, lowest) > onCurve(price, factor, highest) ? lowest : highest;
        return Math.max(lowest, Math.min(highest, peak));
    }

    private double onCurve(double price, double factor, double setting) {
        double dynamic = Outward.below(scale * StrictMath.pow(setting, exponent));
        return net(Outward.productUp(price, setting), factor, Outward.sumDown(dynamic, offset));
    }

    private double net(double revenue, double factor, double aboveIdle) {
        double cost = factor == 1 ? aboveIdle : Outward.below(factor * aboveIdle);
        return Outward.sumUp(Outward.sumUp(revenue, -cost), -busyCost);
    }
}
