package org.hms.scheduler.internal.relaxation;

import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Workload;

/**
 * The tasks whose work costs clearly more than is usual. They are the ones that raise a shared clock, so a group should
 * not mix times when they are active with times when they are not.
 */
public final class HighPriceTasks {

    /** Each such task doubles the groups. */
    private static final int MOST = 3;

    /** A task counts if its extra cost is at least this part of all work's. */
    private static final double NOTICEABLE = 1e-3;

    private HighPriceTasks() {}

    /** The few costliest, going by the given prices. */
    public static List<Integer> of(Relaxation prices, Speeds speeds) {
        Bundles bundles = prices.bundles();
        IntToDoubleFunction work = bundle -> bundles.released(bundle) * speeds.work(bundles.task(bundle));
        List<Integer> cheapestFirst = IntStream.range(0, bundles.count())
                .boxed()
                .sorted(Comparator.comparingDouble(prices::price))
                .toList();
        double total = IntStream.range(0, bundles.count()).mapToDouble(work).sum();
        int quartile = 0;
        for (double passed = 0; passed + work.applyAsDouble(cheapestFirst.get(quartile)) < total / 4; quartile++) {
            passed += work.applyAsDouble(cheapestFirst.get(quartile));
        }
        double usual = prices.price(cheapestFirst.get(quartile));
        Workload workload = bundles.workload();
        double[] extra = new double[workload.tasks()];
        cheapestFirst.forEach(bundle ->
                extra[bundles.task(bundle)] += Math.max(0, prices.price(bundle) - usual) * work.applyAsDouble(bundle));
        return IntStream.range(0, extra.length)
                .filter(task -> extra[task] > NOTICEABLE * usual * total)
                .boxed()
                .sorted(Comparator.comparingDouble(task -> -extra[task]))
                .limit(MOST)
                .toList();
    }

    /** Groups the intervals by which of them are active. */
    public static Grouping times(Relaxation prices, Speeds speeds) {
        Workload workload = prices.bundles().workload();
        Grouping finer = new Grouping(workload, interval -> 0);
        for (int task : of(prices, speeds)) {
            int[] active = workload.activeCounts(task);
            finer = finer.splitBy(interval -> active[interval]);
        }
        return finer;
    }
}
