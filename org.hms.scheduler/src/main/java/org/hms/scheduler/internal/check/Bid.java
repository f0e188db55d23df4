package org.hms.scheduler.internal.check;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a job with given prices is worth on each cluster. All jobs with the same prices, speeds and powers share one. */
final class Bid {

    /** Bids of one kind differ only in their prices, so the one with the higher prices is worth more everywhere. */
    final int kind;

    final double work;
    final double dispatch;

    /** By cluster: the speed at the top frequency, or 0 where the job may not run, and the factor of its power. */
    private final double[] speed;

    private final double[] factor;
    private final ClusterOffer[] offers;

    /** What a second of work must pay back, as {@link Tolls} gives it; none without a price on the window. */
    private final double @Nullable [][] tolls;

    /** The kind without tolls. */
    private final int plainKind;

    /** By cluster that has levels, the worth at each. */
    private final double[][] byLevel;

    Bid(int kind, double work, double dispatch, double[] speed, double[] factor, ClusterOffer[] offers) {
        this(kind, kind, work, dispatch, speed, factor, offers, null);
    }

    private Bid(
            int kind,
            int plainKind,
            double work,
            double dispatch,
            double[] speed,
            double[] factor,
            ClusterOffer[] offers,
            double @Nullable [][] tolls) {
        this.kind = kind;
        this.plainKind = plainKind;
        this.tolls = tolls;
        this.work = work;
        this.dispatch = dispatch;
        this.speed = speed;
        this.factor = factor;
        this.offers = offers;
        byLevel = new double[offers.length][];
    }

    /** One whose worths by cluster and level are whatever the arrays hold when it is asked. */
    static Bid given(int kind, double[][] worths, ClusterOffer[] offers) {
        double[] ones = new double[offers.length];
        Arrays.fill(ones, 1);
        Bid bid = new Bid(kind, 0, 0, ones, ones, offers);
        System.arraycopy(worths, 0, bid.byLevel, 0, worths.length);
        return bid;
    }

    /** The most that a second on the cluster earns, at any setting between two. */
    double worth(int cluster, double from, double to) {
        ClusterOffer offer = offers[cluster];
        if (speed[cluster] == 0) {
            return 0;
        }
        if (offer.isRange) {
            return computed(cluster, from, to);
        }
        double[] known = byLevel(cluster);
        double best = 0;
        for (int level = (int) from; level <= to; level++) {
            best = known[level] > best ? known[level] : best;
        }
        return best;
    }

    /** This bid with tolls, which make it another kind. */
    Bid with(int newKind, double[][] newTolls) {
        return new Bid(newKind, plainKind, work, dispatch, speed, factor, offers, newTolls);
    }

    /** A bid that is worth no less than this one or another of the same task. */
    Bid atLeast(Bid other) {
        if (kind == other.kind && work >= other.work && dispatch >= other.dispatch) {
            return this;
        }
        return kind == other.kind && other.work >= work && other.dispatch >= dispatch
                ? other
                : new Bid(
                        plainKind,
                        Math.max(work, other.work),
                        Math.max(dispatch, other.dispatch),
                        speed,
                        factor,
                        offers);
    }

    /** What a second at a level earns with no payment. */
    double worthUnpaid(int cluster, int level) {
        return offers[cluster].workWorth(0, factor[cluster], level, level);
    }

    /** About where between two settings it is worth most. */
    double bestSetting(int cluster, double from, double to) {
        if (offers[cluster].isRange || speed[cluster] == 0) {
            return offers[cluster].isRange
                    ? Math.max(from, Math.min(to, offers[cluster].bestSetting(work * speed[cluster], factor[cluster])))
                    : from;
        }
        double[] known = byLevel(cluster);
        int best = (int) from;
        for (int level = best + 1; level <= to; level++) {
            best = known[level] > known[best] ? level : best;
        }
        return best;
    }

    private double[] byLevel(int cluster) {
        double[] known = byLevel[cluster];
        if (known == null) {
            known = new double[(int) offers[cluster].highest + 1];
            for (int level = 0; level < known.length; level++) {
                known[level] = computed(cluster, level, level);
            }
            byLevel[cluster] = known;
        }
        return known;
    }

    private double computed(int cluster, double from, double to) {
        double working = offers[cluster].workWorth(Outward.productUp(work, speed[cluster]), factor[cluster], from, to);
        if (tolls != null) {
            working = Outward.sumUp(working, -tolls[cluster][offers[cluster].isRange ? 0 : (int) from]);
        }
        return dispatch == 0 && tolls == null
                ? working
                : Math.max(working, offers[cluster].dispatchWorth(dispatch, factor[cluster], from, to));
    }
}
