package org.hms.scheduler.partition;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.hms.scheduler.workload.Clocks;
import org.hms.scheduler.workload.SpeedLadder;
import org.hms.scheduler.workload.Speeds;
import org.hms.scheduler.workload.Workload;

/**
 * The Lagrangian bound from a relaxation's prices, in watts times time units above idle.
 *
 * <p>Pay every job its price for each unit of work. No schedule costs less than those payments minus the most that
 * the cores could earn by them. That holds for any prices, so the bound does not depend on the solver having
 * converged. It is summed in floating point, then lowered by a bound on the rounding error of that sum.
 */
public final class LowerBound {
    private static final int OPERATIONS_PER_TERM = 32;

    private final Relaxation relaxation;
    private final Bundles bundles;
    private final Speeds speeds;
    private double sum;
    /** The running sum's rounding errors are at most the unit roundoff times this. */
    private double errorWeight;

    private LowerBound(Relaxation relaxation, Speeds speeds) {
        this.relaxation = relaxation;
        this.speeds = speeds;
        bundles = relaxation.bundles();
        for (int bundle = 0; bundle < bundles.count(); bundle++) {
            double payment = relaxation.price(bundle) * bundles.released(bundle) * speeds.work(bundles.task(bundle));
            add(payment, payment);
        }
        bundles.links().forEach((link, jobs) -> {
            double most = (double) jobs * bundles.backlog(link.from()) * speeds.work(bundles.task(link.from()));
            double price = relaxation.price(link.from());
            add(-most * Math.max(0, price - relaxation.price(link.to())), most * price);
        });
    }

    /** The bound for the given clocks, from a relaxation with one phase per group. */
    public static double of(Relaxation relaxation, Speeds speeds, Clocks clocks) {
        LowerBound bound = new LowerBound(relaxation, speeds);
        bound.subtractEarnings(clocks);
        bound.subtractSlivers(true);
        return bound.value();
    }

    /** The bound for shared clocks. */
    static double of(Relaxation relaxation, Speeds speeds, Markets markets) {
        LowerBound bound = new LowerBound(relaxation, speeds);
        for (Markets.Market market : markets.all()) {
            double length = (double) market.length * speeds.totalCores();
            bound.add(-market.earnings * (double) market.length, (market.earnings + market.pricing.dearest()) * length);
        }
        bound.subtractSlivers(false);
        return bound.value();
    }

    private void add(double term, double magnitude) {
        sum += term;
        errorWeight += Math.abs(sum) + OPERATIONS_PER_TERM * (Math.abs(term) + magnitude);
    }

    private double value() {
        return Math.max(0, sum - errorWeight * Math.ulp(1.0));
    }

    private double worth(int bundle, int cluster, int level) {
        SpeedLadder ladder = speeds.ladder(cluster);
        double gain = speeds.gain(bundles.task(bundle), cluster);
        double price = relaxation.price(bundle) * gain;
        if (gain == 0) {
            return 0;
        }
        return level == Clocks.FREE ? ladder.worth(price, 0, ladder.top()) : ladder.worth(price, level, level);
    }

    private double[] worths(int bundle) {
        return IntStream.range(0, speeds.clusters())
                .mapToDouble(c -> worth(bundle, c, Clocks.FREE))
                .toArray();
    }

    /** Each core earns its rent, and each job what its best place earns beyond that. */
    private void subtractEarnings(Clocks clocks) {
        Grouping grouping = bundles.grouping();
        for (int group = 0; group < grouping.groups(); group++) {
            for (int cluster = 0; cluster < speeds.clusters(); cluster++) {
                add(-relaxation.rent(group, cluster) * speeds.cores(cluster) * (double) grouping.length(group), 0);
            }
        }
        for (int bundle = 0; bundle < bundles.count(); bundle++) {
            double[] free = worths(bundle);
            double revenue = relaxation.price(bundle) * speeds.fastest(bundles.task(bundle));
            for (int visit = 0; visit < bundles.visits(bundle); visit++) {
                int group = bundles.group(bundle, visit);
                double profit = 0;
                for (int cluster = 0; cluster < free.length; cluster++) {
                    if (clocks.isSwitching(grouping.firstInterval(group), cluster)) {
                        continue;
                    }
                    int level = clocks.level(grouping.firstInterval(group), cluster);
                    double worth = level == Clocks.FREE ? free[cluster] : worth(bundle, cluster, level);
                    profit = Math.max(profit, worth - relaxation.rent(group, cluster));
                }
                double available = (double) bundles.available(bundle, visit);
                add(-profit * available, revenue * available);
            }
        }
    }

    /** Gives back the parts of a tick that rounding cut from windows, so that the bound holds at any tick. */
    private void subtractSlivers(boolean chargeRent) {
        Workload workload = bundles.workload();
        Map<Integer, double[]> known = new HashMap<>();
        for (int job = 0; job < workload.jobs(); job++) {
            if (!workload.isRounded(job)) {
                continue;
            }
            double[] worths = known.computeIfAbsent(bundles.of(job), this::worths);
            long release = workload.release(job);
            for (long tick : new long[] {release - 1, release + workload.window(job)}) {
                int group = bundles.grouping().of(workload.intervalAt(Math.floorMod(tick, workload.horizon())));
                double profit = 0;
                for (int cluster = 0; cluster < worths.length; cluster++) {
                    profit = Math.max(profit, worths[cluster] - (chargeRent ? relaxation.rent(group, cluster) : 0));
                }
                add(-profit, 0);
            }
        }
    }
}
