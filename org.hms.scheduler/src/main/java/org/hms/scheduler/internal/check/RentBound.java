package org.hms.scheduler.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rents;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/**
 * The lower bound on energy that follows from {@link Rents}. Each job pays rent for its time at each setting, and its core earns that less
 * its power. So a table's energy is at least that of the platform at rest, plus the least that the jobs can pay, less the most that the cores
 * can earn.
 *
 * <p>The <em>prices</em> are the numbers of the rents in order, and then those of the wakings. A solver may try others with the same jobs,
 * paths and chains.
 */
public final class RentBound {
    /** Each term is a short sum of products, so this part of their sizes covers the rounding of doubles many times over. */
    private static final double MARGIN = 1e-9;

    private final Specification system;
    private final Rents rents;
    private final Windows windows;
    private final List<Setting> settings;
    private final Tenants tenants;

    /** By cluster: the watts that an idle core and the idle cluster save, unless a price says so, and that price's index or -1. */
    private final double[][] saving;

    private final int[][] savingPrice;
    private final ClusterOffer[] offers;

    /** By entry of the rents: by setting its power above idle, infinite where it cannot run; and by cluster and level what it is worth. */
    private final double[][] extra;

    private final double[][][] worth;
    private final Markets markets;
    private final long[] lengths;
    private final Earnings earnings;

    /** In watts times ticks. */
    private final double awake;

    /** Takes a specification without a margin. */
    public RentBound(Specification system, Rents rents) {
        this.system = system;
        this.rents = rents;
        windows = Windows.of(system, true);
        settings = Setting.all(system.platform());
        tenants = new Tenants(system, windows, settings, rents);
        List<Cluster> clusters = system.platform().clusters();
        offers = clusters.stream()
                .map(cluster -> new ClusterOffer(system, cluster, Rational.ZERO, Rational.ZERO))
                .toArray(ClusterOffer[]::new);
        saving = clusters.stream()
                .map(cluster -> new double[] {
                    SleepRates.ofCore(system, windows, cluster).toDouble(),
                    SleepRates.ofCluster(system, windows, cluster).toDouble()
                })
                .toArray(double[][]::new);
        savingPrice = clusters.stream().map(cluster -> new int[] {-1, -1}).toArray(int[][]::new);
        for (int at = 0; at < rents.wakings().size(); at++) {
            Cell.Sleeper sleeper = tenants.sleepers.get(at);
            savingPrice[sleeper.cluster()][rents.wakings().get(at).ofCores() ? 0 : 1] = sleeper.price();
        }
        extra = rents.rents().stream()
                .map(rent -> extra(windows.index(rent.task())))
                .toArray(double[][]::new);
        worth = rents.rents().stream()
                .map(rent -> clusters.stream()
                        .map(cluster -> new double[cluster.levels().size()])
                        .toArray(double[][]::new))
                .toArray(double[][][]::new);
        Bid[] bids = IntStream.range(0, worth.length)
                .mapToObj(entry -> Bid.given(entry, worth[entry], offers))
                .toArray(Bid[]::new);
        markets = BidSweep.markets(
                windows,
                Arrays.stream(tenants.entryOf)
                        .map(jobs -> Arrays.stream(jobs)
                                .mapToObj(entry -> bids[entry])
                                .toArray(Bid[]::new))
                        .toArray(Bid[][]::new),
                1);
        lengths = markets.totals();
        earnings = new Earnings(offers);
        awake = clusters.stream()
                .map(cluster -> cluster.idlePower()
                        .times(cluster.cores())
                        .plus(system.power(cluster.name()).base())
                        .times(system.horizon()))
                .reduce(EnergyMeter.ofDevices(system), Rational::plus)
                .over(system.tick())
                .toDouble();
    }

    private double[] extra(int index) {
        Task task = system.tasks().get(index);
        List<Cluster> usable = system.platform().clusters().stream()
                .filter(cluster -> windows.mayUse(index, cluster))
                .toList();
        return settings.stream()
                .mapToDouble(setting -> usable.contains(setting.cluster())
                                && system.allows(task.name(), setting.level().frequency())
                        ? setting.extra(system, task)
                        : Double.POSITIVE_INFINITY)
                .toArray();
    }

    public double[] prices() {
        return DoubleStream.concat(
                        rents.rents().stream()
                                .flatMap(rent -> rent.watts().stream())
                                .mapToDouble(Double::doubleValue),
                        rents.wakings().stream().mapToDouble(Rents.Waking::watts))
                .toArray();
    }

    /** The steps that all calls of {@link #planes} have taken, as a measure of time that is the same on every machine. */
    public long effort() {
        return earnings.effort;
    }

    /** The terms of the bound, always in the same order. */
    public List<Plane> planes(double[] prices, Monitor monitor) {
        List<Plane> planes = new ArrayList<>();
        Plane.Builder plane = new Plane.Builder();
        double atRest = awake;
        for (int cluster = 0; cluster < offers.length; cluster++) {
            double ticks = windows.horizon;
            atRest -= saved(
                                    prices,
                                    cluster,
                                    0,
                                    -ticks
                                            * system.platform()
                                                    .clusters()
                                                    .get(cluster)
                                                    .cores(),
                                    plane)
                            * ticks
                            * system.platform().clusters().get(cluster).cores()
                    + saved(prices, cluster, 1, -ticks, plane) * ticks;
        }
        planes.add(plane.build(atRest, 1));
        tenants.rows.forEach((row, count) -> planes.add(plane.build(row.cost(prices, plane), count)));
        setWorths(prices, plane);

        for (int market = 0; market < lengths.length; market++) {
            monitor.check();
            Bid[] bids = markets.bids().get(market);
            double earned = earnings.most(bids);
            boolean[] busy = new boolean[offers.length];
            earnings.forEachWinner((bid, cluster, level) -> {
                plane.add(bid.kind * settings.size() + firstSetting(cluster) + level, -1);
                saved(prices, cluster, 0, 1, plane);
                saved(prices, cluster, 1, busy[cluster] ? 0 : 1, plane);
                busy[cluster] = true;
            });
            planes.add(plane.build(-earned, lengths[market]));
        }
        return planes;
    }

    /** What an idle core (0) or cluster (1) saves, in watts. If that is a price, the plane gets so many ticks of it. */
    private double saved(double[] prices, int cluster, int kind, double ticks, Plane.Builder plane) {
        int price = savingPrice[cluster][kind];
        if (price >= 0) {
            plane.add(price, ticks);
        }
        return price >= 0 ? prices[price] : saving[cluster][kind];
    }

    private int firstSetting(int cluster) {
        int first = 0;
        while (settings.get(first).clusterIndex() < cluster) {
            first++;
        }
        return first;
    }

    /** Sets what each entry is worth, and what being awake costs each cluster. */
    private void setWorths(double[] prices, Plane.Builder plane) {
        for (int at = 0; at < settings.size(); at++) {
            Setting setting = settings.get(at);
            double forgone = saved(prices, setting.clusterIndex(), 0, 0, plane);
            for (int entry = 0; entry < worth.length; entry++) {
                worth[entry][setting.clusterIndex()][setting.levelIndex()] =
                        prices[entry * settings.size() + at] - extra[entry][at] - forgone;
            }
        }
        for (int cluster = 0; cluster < offers.length; cluster++) {
            offers[cluster].awakeCost = saved(prices, cluster, 1, 0, plane);
        }
    }

    /** In joules. */
    double bound(Monitor monitor) {
        double[] prices = prices();
        double sum = 0;
        double sizes = awake;
        for (Plane plane : planes(prices, monitor)) {
            sum = Outward.sumDown(sum, plane.value());
            sizes += Math.abs(plane.value());
            for (int at = 0; at < plane.indices().length; at++) {
                sizes += Math.abs(plane.ticks()[at] * prices[plane.indices()[at]]);
            }
        }
        return Outward.below((sum - MARGIN * sizes) * system.tick().toDouble());
    }
}
