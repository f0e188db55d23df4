package org.hms.scheduler.internal.relaxation;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.check.Auction;
import org.hms.scheduler.internal.instance.Clocks;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.model.Monitor;

/**
 * Finds the levels of the shared clocks at which the cores earn most from some jobs. It branches on ranges of levels; letting
 * each core pick its own level within a range bounds what the range can earn.
 */
final class PhasePricing {
    /** A range of levels for each cluster, and a bound on what it earns. */
    record Box(int[] low, int[] high, double earnings) {}

    private final Speeds speeds;
    private final int[] tasks;
    private final double[] prices;
    private final int[] cores;
    private final Auction auction;

    /** Takes each job's task and price. */
    PhasePricing(Speeds speeds, int[] tasks, double[] prices) {
        this.tasks = tasks;
        this.speeds = speeds;
        this.prices = prices;
        auction = new Auction(speeds.clusters());
        cores = IntStream.range(0, speeds.clusters()).map(speeds::cores).toArray();
    }

    /** The most that the cores can earn in a phase. */
    double earnings(int[] phase) {
        int[] low = new int[cores.length];
        int[] high = new int[cores.length];
        for (int cluster = 0; cluster < cores.length; cluster++) {
            low[cluster] = Math.max(0, phase[cluster]);
            high[cluster] =
                    phase[cluster] == Clocks.FREE ? speeds.ladder(cluster).top() : phase[cluster];
        }
        return box(low, high).earnings;
    }

    /** The phase of a box that has one level for each shared clock. */
    int[] phase(Box box) {
        return IntStream.range(0, cores.length)
                .map(cluster -> speeds.isShared(cluster) ? box.low[cluster] : Clocks.FREE)
                .toArray();
    }

    /** The best box that has one level for each shared clock. */
    Box best(Monitor monitor) {
        PriorityQueue<Box> open = new PriorityQueue<>(
                Comparator.comparingDouble((Box box) -> -box.earnings).thenComparingInt(this::width));
        int[] low = new int[cores.length];
        int[] high = new int[cores.length];
        for (int cluster = 0; cluster < cores.length; cluster++) {
            // The best level for several jobs lies between their own best levels.
            low[cluster] = speeds.ladder(cluster).top();
            for (int job = 0; job < tasks.length; job++) {
                int level = speeds.bestLevel(tasks[job], cluster, prices[job]);
                low[cluster] = Math.min(low[cluster], Math.max(0, level - 1));
                high[cluster] =
                        Math.max(high[cluster], Math.min(speeds.ladder(cluster).top(), level + 1));
            }
            low[cluster] = Math.min(low[cluster], high[cluster]);
        }
        Box box = box(low, high);
        while (width(box) > 0) {
            monitor.check();
            int cluster = widest(box);
            int middle = (box.low[cluster] + box.high[cluster]) / 2;
            int[] lowerHigh = box.high.clone();
            int[] upperLow = box.low.clone();
            lowerHigh[cluster] = middle;
            upperLow[cluster] = middle + 1;
            open.add(box(box.low, lowerHigh));
            open.add(box(upperLow, box.high));
            box = open.remove();
        }
        return box;
    }

    private int width(Box box, int cluster) {
        return speeds.isShared(cluster) ? box.high[cluster] - box.low[cluster] : 0;
    }

    private int width(Box box) {
        return IntStream.range(0, cores.length)
                .map(cluster -> width(box, cluster))
                .sum();
    }

    private int widest(Box box) {
        return IntStream.range(0, cores.length)
                .boxed()
                .max(Comparator.comparingInt(cluster -> width(box, cluster)))
                .orElseThrow();
    }

    private Box box(int[] low, int[] high) {
        double[][] worth = new double[cores.length][tasks.length];
        for (int job = 0; job < tasks.length; job++) {
            for (int cluster = 0; cluster < cores.length; cluster++) {
                worth[cluster][job] = speeds.worth(tasks[job], cluster, prices[job], low[cluster], high[cluster]);
            }
        }
        return new Box(low, high, auction.earnings(worth, tasks.length, cores));
    }
}
