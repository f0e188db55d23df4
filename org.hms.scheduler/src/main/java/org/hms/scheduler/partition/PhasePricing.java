package org.hms.scheduler.partition;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.workload.Speeds;

/**
 * Finds the levels of the shared clocks at which one group's cores earn most. It branches on ranges of levels; letting
 * each core pick its own level within a range bounds what the range can earn.
 */
final class PhasePricing {
    /** A range of levels for each cluster, and a bound on what it earns. */
    record Box(int[] low, int[] high, double earnings) {}

    private final Relaxation relaxation;
    private final Speeds speeds;
    private final List<int[]> visitors;
    private final int[] cores;

    /** Takes the group's visitors as pairs of bundle and visit. */
    PhasePricing(Relaxation relaxation, Speeds speeds, List<int[]> visitors) {
        this.relaxation = relaxation;
        this.speeds = speeds;
        this.visitors = visitors;
        cores = IntStream.range(0, speeds.clusters()).map(speeds::cores).toArray();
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
            for (int[] visitor : visitors) {
                int level = speeds.ladder(cluster).bestLevel(price(visitor, cluster));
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

    private double price(int[] visitor, int cluster) {
        return relaxation.price(visitor[0]) * speeds.gain(relaxation.bundles().task(visitor[0]), cluster);
    }

    private Box box(int[] low, int[] high) {
        // A task has one job on a core at a time, which is its most valuable there.
        Map<Integer, double[]> byTask = new LinkedHashMap<>();
        for (int[] visitor : visitors) {
            double[] worth =
                    byTask.computeIfAbsent(relaxation.bundles().task(visitor[0]), task -> new double[cores.length]);
            for (int cluster = 0; cluster < cores.length; cluster++) {
                double earned = speeds.ladder(cluster).worth(price(visitor, cluster), low[cluster], high[cluster]);
                worth[cluster] = Math.max(worth[cluster], earned - relaxation.windowValue(visitor[0], visitor[1]));
            }
        }
        return new Box(low, high, Assignment.best(byTask.values().toArray(double[][]::new), cores));
    }
}
