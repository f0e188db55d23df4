package org.hms.scheduler.internal.relaxation;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Clocks;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Workload;

/**
 * The solver's estimate of the Lagrangian bound from a relaxation's prices, in watts times time units above idle.
 *
 * <p>Pay every job its price for each unit of work. No schedule costs less than those payments minus the most that
 * the cores could earn by them. That holds for any prices, so it does not depend on the solver having converged. This
 * sum is plain floating point and only steers the search; it takes time in line with the program's size.
 */
public final class LowerBound {
    private final Relaxation relaxation;
    private final Bundles bundles;
    private final Speeds speeds;
    private double sum;

    private LowerBound(Relaxation relaxation, Speeds speeds) {
        this.relaxation = relaxation;
        this.speeds = speeds;
        bundles = relaxation.bundles();
    }

    private void addPayments() {
        for (int bundle = 0; bundle < bundles.count(); bundle++) {
            sum += relaxation.price(bundle) * bundles.released(bundle) * speeds.work(bundles.task(bundle));
        }
        bundles.links().forEach((link, jobs) -> {
            double most = (double) jobs * bundles.backlog(link.from()) * speeds.work(bundles.task(link.from()));
            sum -= most * Math.max(0, relaxation.price(link.from()) - relaxation.price(link.to()));
        });
    }

    /** The bound for the given clocks, from a relaxation with one phase per group. */
    public static double of(Relaxation relaxation, Speeds speeds, Clocks clocks) {
        LowerBound bound = new LowerBound(relaxation, speeds);
        bound.addPayments();
        bound.subtractEarnings(clocks);
        bound.subtractSlivers(true);
        return bound.sum;
    }

    /** The bound for shared clocks. */
    static double of(Relaxation relaxation, Speeds speeds, IntervalPricing classes) {
        LowerBound bound = new LowerBound(relaxation, speeds);
        bound.addPayments();
        for (IntervalPricing.IntervalClass alike : classes.all()) {
            bound.sum -= alike.earnings * (double) alike.length;
        }
        bound.subtractSlivers(false);
        return bound.sum;
    }

    private double worth(int bundle, int cluster, int level) {
        boolean free = level == Clocks.FREE;
        return speeds.worth(
                bundles.task(bundle),
                cluster,
                relaxation.price(bundle),
                free ? 0 : level,
                free ? speeds.ladder(cluster).top() : level);
    }

    private double[] worths(int bundle) {
        return IntStream.range(0, speeds.clusters())
                .mapToDouble(c -> worth(bundle, c, Clocks.FREE))
                .toArray();
    }

    /** Each core earns its core price, and each job what its best place earns beyond that. */
    private void subtractEarnings(Clocks clocks) {
        Grouping grouping = bundles.grouping();
        for (int group = 0; group < grouping.groups(); group++) {
            for (int cluster = 0; cluster < speeds.clusters(); cluster++) {
                sum -= relaxation.corePrice(group, cluster) * speeds.cores(cluster) * (double) grouping.length(group);
            }
        }
        for (int bundle = 0; bundle < bundles.count(); bundle++) {
            double[] free = worths(bundle);

            for (int visit = 0; visit < bundles.visits(bundle); visit++) {
                int group = bundles.group(bundle, visit);
                double profit = 0;
                for (int cluster = 0; cluster < free.length; cluster++) {
                    if (clocks.isSwitching(grouping.firstInterval(group), cluster)) {
                        continue;
                    }
                    int level = clocks.level(grouping.firstInterval(group), cluster);
                    double worth = level == Clocks.FREE ? free[cluster] : worth(bundle, cluster, level);
                    profit = Math.max(profit, worth - relaxation.corePrice(group, cluster));
                }
                sum -= profit * (double) bundles.available(bundle, visit);
            }
        }
    }

    /** Gives back the parts of a tick that rounding cut from windows, so that the bound holds at any tick. */
    private void subtractSlivers(boolean chargeCores) {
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
                    profit = Math.max(
                            profit, worths[cluster] - (chargeCores ? relaxation.corePrice(group, cluster) : 0));
                }
                sum -= profit;
            }
        }
    }
}
