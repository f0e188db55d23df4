package org.hms.scheduler.internal.relaxation;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.SpeedLadder;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Proof;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/**
 * Turns the prices of jobs' work into a {@link Proof}, and adds a price for each job's dispatch. That is the highest with
 * which being dispatched earns no more than work does, so charging for dispatches can only raise the bound.
 */
public final class ProofWriter {
    /** Rounding makes equal what only the solver's noise tells apart. It costs the bound about a part in 10^8. */
    private static final MathContext DIGITS = new MathContext(9);

    /** A dispatch is a small part of the bound, and few different prices make a short proof that is quick to check. */
    private static final MathContext DISPATCH_DIGITS = new MathContext(2, RoundingMode.FLOOR);

    /** In watts. A lower price is the solver's noise round 0. */
    private static final double NOISE = 1e-24;

    private ProofWriter() {}

    /** Takes prices for a system with the same tasks. */
    public static Proof write(Specification system, Prices prices, boolean wholeTicks) {
        int[][] parts = IntStream.range(0, system.tasks().size())
                .mapToObj(task -> new int[] {task})
                .toArray(int[][]::new);
        return write(system, prices, parts, wholeTicks);
    }

    /** @param parts by task, those of the priced system that stand for its jobs; their prices repeat if they are too few */
    public static Proof write(Specification system, Prices prices, int[][] parts, boolean wholeTicks) {
        Prices dispatches = system.dispatch().plus(system.migration()).signum() == 0
                ? Prices.none(prices.workload())
                : dispatchPrices(prices);
        List<Proof.Price> entries = new ArrayList<>();
        Map<Double, Double> roundedWork = new HashMap<>();
        Map<Double, Double> roundedDispatch = new HashMap<>();

        for (int index = 0; index < parts.length; index++) {
            Task task = system.tasks().get(index);
            double[] work = Arrays.stream(parts[index])
                    .boxed()
                    .flatMapToDouble(part -> Arrays.stream(prices.ofTask(part)))
                    .toArray();
            double[] dispatch = Arrays.stream(parts[index])
                    .boxed()
                    .flatMapToDouble(part -> Arrays.stream(dispatches.ofTask(part)))
                    .toArray();
            int jobs = task.kind() == Task.Kind.PERIODIC ? system.jobs(task) : 1;
            Proof.Price last = new Proof.Price(task.name(), 0, 0, 0, 0);
            for (int job = 0; job < jobs; job++) {
                double ofWork = roundedWork.computeIfAbsent(
                        work[job % work.length],
                        price -> new BigDecimal(price < NOISE ? 0 : price, DIGITS).doubleValue());
                double ofDispatch = task.kind() == Task.Kind.SPORADIC
                        ? 0
                        : roundedDispatch.computeIfAbsent(
                                dispatch[job % work.length],
                                price -> new BigDecimal(price * (1 + 1e-7), DISPATCH_DIGITS).doubleValue());
                if (ofWork != last.work() || ofDispatch != last.dispatch()) {
                    last = new Proof.Price(task.name(), job, ofWork, ofDispatch, 0);
                    entries.add(last);
                }
            }
        }
        return new Proof(wholeTicks, entries, null);
    }

    /**
     * A dispatch can run at a cluster's least power, and there must earn no more than the job's work does at its best
     * level. A shared clock serves several jobs at once, so there it must earn no more than any other active job's work,
     * or else than its own at every level.
     */
    private static Prices dispatchPrices(Prices prices) {
        Workload workload = prices.workload();
        Platform platform = workload.system().platform();
        Speeds speeds = new Speeds(workload.system(), workload.unit());
        double[] own = new double[workload.jobs()];
        double[] atEveryLevel = new double[own.length];
        Arrays.fill(own, Double.POSITIVE_INFINITY);
        Arrays.fill(atEveryLevel, Double.POSITIVE_INFINITY);
        for (int index = 0; index < speeds.clusters(); index++) {
            Cluster cluster = platform.clusters().get(index);
            List<Level> levels = SpeedLadder.evenLevels(platform, cluster, 1);
            double leastPower = levels.stream()
                    .mapToDouble(
                            level -> level.power().minus(cluster.idlePower()).toDouble())
                    .min()
                    .orElseThrow();
            double slowest =
                    levels.get(0).frequency().over(cluster.topFrequency()).toDouble();
            for (int job = 0; job < own.length; job++) {
                int task = workload.task(job);
                double price = prices.byJob()[job];
                double cost = speeds.powerFactor(task, index) * leastPower;
                if (speeds.gain(task, index) > 0) {
                    own[job] = Math.min(
                            own[job],
                            Math.max(
                                    0,
                                    cost
                                            + Math.max(
                                                    0,
                                                    speeds.worth(
                                                            task,
                                                            index,
                                                            price,
                                                            0,
                                                            speeds.ladder(index).top()))));
                    atEveryLevel[job] =
                            Math.min(atEveryLevel[job], Math.max(cost, price * speeds.gain(task, index) * slowest));
                }
            }
        }
        if (speeds.hasSharedClocks()) {
            double[] least = new double[workload.intervals()];
            Arrays.fill(least, Double.POSITIVE_INFINITY);
            forEachPair(workload, (job, interval) -> least[interval] = Math.min(least[interval], own[job]));
            forEachPair(
                    workload,
                    (job, interval) -> own[job] = Math.min(own[job], Math.max(atEveryLevel[job], least[interval])));
        }
        return new Prices(0, workload, own);
    }

    private interface Pair {
        void visit(int job, int interval);
    }

    private static void forEachPair(Workload workload, Pair pair) {
        for (int job = 0; job < workload.jobs(); job++) {
            for (int step = 0; step < workload.span(job); step++) {
                pair.visit(job, workload.interval(job, step));
            }
        }
    }
}
