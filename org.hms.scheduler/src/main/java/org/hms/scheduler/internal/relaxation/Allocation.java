package org.hms.scheduler.internal.relaxation;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.SpeedLadder;

/**
 * Each bundle's time on each cluster in each group, and what every solution as good as this one has in common: which
 * places and levels may be used, which clusters are full and which jobs never pause.
 */
public final class Allocation {
    private final Bundles bundles;
    private final int clusters;
    private final double[][] time;
    private final boolean[][] allowed;
    private final double[][] pauseCost;
    private final boolean[] everUnpaused;
    private final boolean[] hasUnpaused;
    private final double[] supply;
    private final double[] corePrice;
    private final int[] lowLevel;
    private final int[] highLevel;
    private final double[] ratio;
    private final Map<Bundles.Link, Double> carried = new HashMap<>();

    /** An allocation of nothing, to be filled in. */
    public Allocation(Bundles bundles, int clusters) {
        this.bundles = bundles;
        this.clusters = clusters;
        time = new double[bundles.count()][];
        allowed = new boolean[bundles.count()][];
        pauseCost = new double[bundles.count()][];
        everUnpaused = new boolean[bundles.count()];
        for (int bundle = 0; bundle < bundles.count(); bundle++) {
            time[bundle] = new double[bundles.visits(bundle) * clusters];
            allowed[bundle] = new boolean[time[bundle].length];
            pauseCost[bundle] = new double[bundles.visits(bundle)];
        }
        hasUnpaused = new boolean[bundles.grouping().groups()];
        supply = new double[hasUnpaused.length * clusters];
        corePrice = new double[supply.length];
        lowLevel = new int[bundles.count() * clusters];
        highLevel = new int[lowLevel.length];
        ratio = new double[lowLevel.length];
    }

    public Bundles bundles() {
        return bundles;
    }

    public void allow(int bundle, int visit, int cluster, double amount) {
        time[bundle][visit * clusters + cluster] = amount;
        allowed[bundle][visit * clusters + cluster] = true;
        supply[bundles.group(bundle, visit) * clusters + cluster] += amount;
    }

    /** Sets the bundle's levels on a cluster from its time at each, and returns whether it has any. */
    public boolean setLevels(int bundle, int cluster, SpeedLadder ladder, double[] timeByLevel) {
        int[] used = IntStream.range(0, timeByLevel.length)
                .filter(level -> timeByLevel[level] > 0)
                .toArray();
        if (used.length > 0) {
            double cycles = Arrays.stream(used)
                    .mapToDouble(level -> timeByLevel[level] * ladder.ratio(level))
                    .sum();
            setLevels(
                    bundle,
                    cluster,
                    used[0],
                    used[used.length - 1],
                    cycles / Arrays.stream(timeByLevel).sum());
        }
        return used.length > 0;
    }

    void setLevels(int bundle, int cluster, int low, int high, double meanRatio) {
        lowLevel[bundle * clusters + cluster] = low;
        highLevel[bundle * clusters + cluster] = high;
        ratio[bundle * clusters + cluster] = meanRatio;
    }

    void forbidPause(int bundle, int visit, double cost) {
        pauseCost[bundle][visit] = Math.max(cost, Double.MIN_NORMAL);
        everUnpaused[bundle] = true;
        hasUnpaused[bundles.group(bundle, visit)] = true;
    }

    void setCorePrice(int group, int cluster, double value) {
        corePrice[group * clusters + cluster] = value;
    }

    public void setCarried(Bundles.Link link, double perJob) {
        carried.put(link, perJob);
    }

    public double time(int bundle, int visit, int cluster) {
        return time[bundle][visit * clusters + cluster];
    }

    public boolean isAllowed(int bundle, int visit, int cluster) {
        return allowed[bundle][visit * clusters + cluster];
    }

    /** The power, in watts, that a pause wastes elsewhere; 0 unless the jobs must run throughout. */
    public double pauseCost(int bundle, int visit) {
        return pauseCost[bundle][visit];
    }

    public boolean mayAlwaysPause(int bundle) {
        return !everUnpaused[bundle];
    }

    public boolean mayAllPause(int group) {
        return !hasUnpaused[group];
    }

    /** How many of the cluster's cores are busy on average in the group. */
    public double busyCores(int group, int cluster) {
        return supply[group * clusters + cluster] / (double) bundles.grouping().length(group);
    }

    /** The power, in watts, that an idle core wastes elsewhere; 0 unless the cluster must be full. */
    public double corePrice(int group, int cluster) {
        return corePrice[group * clusters + cluster];
    }

    /** Whether each of the chosen clusters runs all its jobs at one level. */
    public boolean hasOneLevel(IntPredicate chosen) {
        return IntStream.range(0, clusters)
                .filter(chosen)
                .allMatch(cluster -> IntStream.range(0, bundles.count())
                                .filter(bundle -> IntStream.range(0, bundles.visits(bundle))
                                        .anyMatch(visit -> isAllowed(bundle, visit, cluster)))
                                .flatMap(bundle -> IntStream.of(lowLevel(bundle, cluster), highLevel(bundle, cluster)))
                                .distinct()
                                .count()
                        <= 1);
    }

    public int lowLevel(int bundle, int cluster) {
        return lowLevel[bundle * clusters + cluster];
    }

    public int highLevel(int bundle, int cluster) {
        return highLevel[bundle * clusters + cluster];
    }

    /** The bundle's mean frequency on the cluster, over the top one. */
    public double meanRatio(int bundle, int cluster) {
        return ratio[bundle * clusters + cluster];
    }

    /** The work that a job carries over to its next. */
    public double carried(int job) {
        return carried.getOrDefault(
                new Bundles.Link(bundles.of(job), bundles.of(bundles.workload().next(job))), 0.0);
    }
}
