package org.hms.scheduler.partition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.workload.Speeds;
import org.hms.scheduler.workload.Workload;

/**
 * What shared clocks can earn in each interval at a relaxation's prices. Only the jobs that pay most on some cluster can
 * win a core, so intervals of one group that have the same such jobs form one <em>market</em>.
 */
final class Markets {
    /** Some intervals of a group, their best phase and what it earns in a unit of time. */
    static final class Market {
        final int group;
        final PhasePricing pricing;
        final int[] best;
        final double earnings;
        long length;

        private Market(int group, PhasePricing pricing, Monitor monitor) {
            this.group = group;
            this.pricing = pricing;
            PhasePricing.Box box = pricing.best(monitor);
            best = pricing.phase(box);
            earnings = box.earnings();
        }
    }

    private final Relaxation relaxation;
    private final Bundles bundles;
    private final Workload workload;
    private final Speeds speeds;
    private final List<Market> markets = new ArrayList<>();
    private final Market[] marketOf;

    Markets(Relaxation relaxation, Speeds speeds, Monitor monitor) {
        this.relaxation = relaxation;
        this.speeds = speeds;
        bundles = relaxation.bundles();
        workload = bundles.workload();
        marketOf = new Market[workload.intervals()];
        int[][][] bidders =
                IntStream.range(0, speeds.clusters()).mapToObj(this::bidders).toArray(int[][][]::new);
        Map<List<Integer>, Market> known = new HashMap<>();
        for (int interval = 0; interval < marketOf.length; interval++) {
            List<Integer> key = new ArrayList<>();
            for (int[][] onCluster : bidders) {
                for (int bundle : onCluster[interval]) {
                    if (!key.contains(bundle)) {
                        key.add(bundle);
                    }
                }
            }
            key.add(bundles.grouping().of(interval));
            marketOf[interval] = known.computeIfAbsent(key, unused -> open(key, monitor));
            marketOf[interval].length += workload.length(interval);
        }
    }

    /** Takes the bidders, and last the group. */
    private Market open(List<Integer> key, Monitor monitor) {
        double[][] prices = new double[key.size() - 1][speeds.clusters()];
        for (int bidder = 0; bidder < prices.length; bidder++) {
            int bundle = key.get(bidder);
            Arrays.setAll(prices[bidder], cluster -> price(bundle, cluster));
        }
        Market market = new Market(key.get(prices.length), new PhasePricing(speeds, prices), monitor);
        markets.add(market);
        return market;
    }

    private double price(int bundle, int cluster) {
        return relaxation.price(bundle) * speeds.gain(bundles.task(bundle), cluster);
    }

    /** By interval, the active bundles that pay most on the cluster; no more than the platform has cores. */
    private int[][] bidders(int cluster) {
        double[] price = IntStream.range(0, bundles.count())
                .mapToDouble(bundle -> price(bundle, cluster))
                .toArray();
        int[] active = workload.activeCounts(job -> true);
        int[][] bidders = new int[active.length][];
        Arrays.setAll(bidders, interval -> new int[Math.min(active[interval], speeds.totalCores())]);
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

    List<Market> all() {
        return markets;
    }

    Market of(int interval) {
        return marketOf[interval];
    }
}
