package org.hms.scheduler.internal.relaxation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.model.Monitor;

/**
 * What shared clocks can earn in each interval at a relaxation's prices. Only the jobs that pay most on some cluster can
 * win a core, so intervals of one group that have the same such jobs form one <em>class</em>.
 */
final class IntervalPricing {
    /** Some intervals of a group, their best phase and what it earns in a unit of time. */
    static final class IntervalClass {
        final int group;
        final PhasePricing pricing;
        final int[] best;
        final double earnings;
        long length;

        private IntervalClass(int group, PhasePricing pricing, PhasePricing.Box box) {
            this.group = group;
            this.pricing = pricing;

            best = pricing.phase(box);
            earnings = box.earnings();
        }
    }

    private final Relaxation relaxation;
    private final Bundles bundles;
    private final Workload workload;
    private final Speeds speeds;
    private final List<IntervalClass> classes = new ArrayList<>();
    private final IntervalClass[] classOf;

    IntervalPricing(Relaxation relaxation, Speeds speeds) {
        this.relaxation = relaxation;
        this.speeds = speeds;
        bundles = relaxation.bundles();
        workload = bundles.workload();
        classOf = new IntervalClass[workload.intervals()];
    }

    /** Finds the classes and their best phases, and returns this pricing. */
    IntervalPricing price(Monitor monitor) {
        int[][][] bidders =
                IntStream.range(0, speeds.clusters()).mapToObj(this::bidders).toArray(int[][][]::new);
        Map<List<Integer>, IntervalClass> known = new HashMap<>();
        for (int interval = 0; interval < classOf.length; interval++) {
            List<Integer> key = new ArrayList<>();
            for (int[][] onCluster : bidders) {
                for (int bundle : onCluster[interval]) {
                    if (!key.contains(bundle)) {
                        key.add(bundle);
                    }
                }
            }
            key.add(bundles.grouping().of(interval));
            classOf[interval] = known.computeIfAbsent(key, unused -> open(key, monitor));
            classOf[interval].length += workload.length(interval);
        }
        return this;
    }

    /** Takes the bidders, and last the group. */
    private IntervalClass open(List<Integer> key, Monitor monitor) {
        int[] tasks = new int[key.size() - 1];
        double[] prices = new double[tasks.length];
        Arrays.setAll(tasks, bidder -> bundles.task(key.get(bidder)));
        Arrays.setAll(prices, bidder -> relaxation.price(key.get(bidder)));
        PhasePricing pricing = new PhasePricing(speeds, tasks, prices);
        IntervalClass alike = new IntervalClass(key.get(prices.length), pricing, pricing.best(monitor));
        classes.add(alike);
        return alike;
    }

    private double price(int bundle, int cluster) {
        return relaxation.price(bundle) * speeds.gain(bundles.task(bundle), cluster);
    }

    /** By interval, the active bundles that pay most on the cluster; no more than there are cores, if all draw the same. */
    private int[][] bidders(int cluster) {
        double[] price = IntStream.range(0, bundles.count())
                .mapToDouble(bundle -> price(bundle, cluster))
                .toArray();
        int[] active = workload.activeCounts();
        int[][] bidders = new int[active.length][];
        Arrays.setAll(
                bidders,
                interval -> new int
                        [speeds.hasUniformPower()
                                ? Math.min(active[interval], speeds.totalCores())
                                : active[interval]]);
        int[] found = new int[active.length];
        IntStream.range(0, workload.jobs())
                .boxed()
                .sorted(Comparator.comparingDouble(job -> -price[bundles.of(job)]))
                .forEach(job -> {
                    for (int step = 0; step < workload.span(job); step++) {
                        int interval = workload.interval(job, step);
                        if (found[interval] < bidders[interval].length) {
                            bidders[interval][found[interval]++] = bundles.of(job);
                        }
                    }
                });
        return bidders;
    }

    List<IntervalClass> all() {
        return classes;
    }

    IntervalClass of(int interval) {
        return classOf[interval];
    }
}
