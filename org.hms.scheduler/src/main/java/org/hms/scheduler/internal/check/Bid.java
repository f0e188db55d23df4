package org.hms.scheduler.internal.check;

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

    /** By cluster that has levels, the worth at each. */
    private final double[][] byLevel;

    Bid(int kind, double work, double dispatch, double[] speed, double[] factor, ClusterOffer[] offers) {

        this.kind = kind;
        this.work = work;
        this.dispatch = dispatch;
        this.speed = speed;
        this.factor = factor;
        this.offers = offers;
        byLevel = new double[offers.length][];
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
        double[] known = byLevel[cluster];
        if (known == null) {
            known = new double[(int) offer.highest + 1];
            for (int level = 0; level < known.length; level++) {
                known[level] = computed(cluster, level, level);
            }
            byLevel[cluster] = known;
        }
        double best = 0;
        for (int level = (int) from; level <= to; level++) {
            best = known[level] > best ? known[level] : best;
        }
        return best;
    }

    /** A bid with the higher of each price of this one and another of its kind. */
    Bid atLeast(Bid other) {
        if (work >= other.work && dispatch >= other.dispatch) {
            return this;
        }
        return other.work >= work && other.dispatch >= dispatch
                ? other
                : new Bid(kind, Math.max(work, other.work), Math.max(dispatch, other.dispatch), speed, factor, offers);
    }

    double bestSetting(int cluster) {
        return offers[cluster].bestSetting(work * speed[cluster], factor[cluster]);
    }

    private double computed(int cluster, double from, double to) {
        double working = offers[cluster].workWorth(Outward.productUp(work, speed[cluster]), factor[cluster], from, to);
        return dispatch == 0
                ? working
                : Math.max(working, offers[cluster].dispatchWorth(dispatch, factor[cluster], from, to));
    }
}
