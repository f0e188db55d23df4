package org.hms.scheduler.internal.check;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Rational;

/**
 * The most that the platform could earn over the horizon, if one cluster's cores earn nothing while its clock switches.
 *
 * <p>This is a longest path through the stretches, with the clock's level as the state (Viterbi, 1967). The table repeats, so
 * the path ends at the level at which it starts. Within a stretch nothing changes, so two switches there are enough: one to
 * its best level and one to the next stretch's. It takes O(stretches * levels^2), and one {@link Earnings} for each market and
 * level.
 */
final class ClockCourse {
    private final Markets markets;
    private final double unit;
    private final double switchSeconds;

    /** No switch reaches further, in units. */
    private final long reach;

    private final int levels;

    /** By market and level, in watts. */
    private final double[][] earned;

    /** What a switch to the level takes off that. */
    private final double[][] lost;

    private ClockCourse(Markets markets, Windows windows, Cluster cluster) {
        this.markets = markets;
        unit = windows.unit.toDouble();
        switchSeconds = Outward.below(cluster.switchTime());
        reach = cluster.switchTime()
                .over(windows.unit)
                .min(Rational.of(windows.horizon))
                .ceil()
                .longValueExact();
        levels = cluster.levels().size();
        earned = new double[markets.bids().size()][levels];
        lost = new double[earned.length][levels];
    }

    /** Whether a proof may name the cluster: it has levels, and one clock for all its cores. */
    static boolean canFollow(Cluster cluster) {
        return cluster.range() == null && (cluster.sharedClock() || cluster.cores() == 1);
    }

    /** In joules. */
    static double mostEarned(
            Markets markets, Windows windows, Cluster cluster, int index, ClusterOffer[] offers, Monitor monitor) {
        ClockCourse course = new ClockCourse(markets, windows, cluster);
        Earnings earnings = new Earnings(offers);
        for (int market = 0; market < course.earned.length; market++) {
            monitor.check();
            Bid[] bids = markets.bids().get(market);
            double byOthers = earnings.mostWithout(bids, index);
            for (int level = 0; level < course.levels; level++) {
                double earned = Math.max(byOthers, earnings.mostAt(bids, index, level));
                double whileSwitching = Outward.sumUp(byOthers, -leastCost(bids, index, offers[index], level));
                course.earned[market][level] = earned;
                course.lost[market][level] = Math.max(0, Outward.sumDown(earned, -whileSwitching));
            }
        }
        return course.longestPath(monitor);
    }

    /** The slice that starts a switch keeps a core busy throughout. Where that saves power, all cores might be. */
    private static double leastCost(Bid[] bids, int index, ClusterOffer offer, int level) {
        double most = Arrays.stream(bids)
                .mapToDouble(bid -> bid.worthUnpaid(index, level))
                .max()
                .orElse(0);
        return most > 0 ? -Outward.productUp(most, offer.cores) : -most;
    }

    private double longestPath(Monitor monitor) {
        double[][] sums = new double[levels][levels];
        for (int first = 0; first < levels; first++) {
            Arrays.fill(sums[first], Double.NEGATIVE_INFINITY);
            sums[first][first] = 0;
        }
        double[] gain = new double[levels];
        for (int stretch = 0; stretch < markets.lengths().length; stretch++) {
            monitor.check();
            double[] loss = switchLosses(stretch);
            double seconds = Outward.above(markets.lengths()[stretch] * unit);
            for (int level = 0; level < levels; level++) {
                gain[level] = Outward.productUp(earned[markets.marketOf()[stretch]][level], seconds);
            }
            for (double[] sum : sums) {
                allowSwitch(sum, loss);
                for (int level = 0; level < levels; level++) {
                    sum[level] = Outward.sumUp(sum[level], gain[level]);
                }
                allowSwitch(sum, loss);
            }
        }
        return IntStream.range(0, levels)
                .mapToDouble(level -> sums[level][level])
                .max()
                .orElseThrow();
    }

    private static void allowSwitch(double[] sum, double[] loss) {
        double best = Double.NEGATIVE_INFINITY;
        for (double each : sum) {
            best = each > best ? each : best;
        }
        for (int level = 0; level < sum.length; level++) {
            double switched = Outward.sumUp(best, -loss[level]);
            sum[level] = switched > sum[level] ? switched : sum[level];
        }
    }

    /** By level, the least that a switch costs if it starts in the stretch. It lies within one slice, so within the table. */
    private double[] switchLosses(int stretch) {
        double[] least = lost[markets.marketOf()[stretch]].clone();
        long passed = 0;
        for (int next = stretch + 1; next < markets.lengths().length && passed < reach; next++) {
            double[] there = lost[markets.marketOf()[next]];
            for (int level = 0; level < levels; level++) {
                least[level] = Math.min(least[level], there[level]);
            }
            passed += markets.lengths()[next];
        }
        Arrays.setAll(least, level -> Outward.productDown(least[level], switchSeconds));
        return least;
    }
}
