package org.hms.scheduler.internal.fluid.placement;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.model.Monitor;

/**
 * Finds whole ticks that do a job's work exactly, for platforms so full that no fraction of a tick can be spared.
 *
 * <p>A tick at speed 3/8 leaves a remainder that only some number of ticks at another speed can take up. So each job
 * in turn trades a few ticks of one cluster for a few of another, until nothing is wasted. It takes idle ticks where
 * it can, and otherwise those of jobs whose turn is still to come. Work is conserved, so the last job comes out even
 * if it can reach the idle ticks. Where it cannot, another order is tried.
 */
final class WasteRemoval {

    /** Speeds in usual ratios come out even within so many ticks. */
    private static final int MOST_TRADED = 5000;

    /** Idle ticks are sought in so many intervals, before other jobs must give theirs. */
    private static final int NEARBY = 300;

    /** Orders to try on a small system. */
    private static final int MOST_ROUNDS = 40;

    /** All orders together take about a tenth as many turns of a job, which keeps a large system quick. */
    private static final int MOST_TURNS = 20_000;

    /** Take some ticks of one cluster and drop some of another, which leaves the given waste. */
    private record Trade(int gained, long taken, int lost, long dropped, double waste) {}

    private final Placement placement;
    private final Speeds speeds;
    private final WorkBalance balance;
    private final TimeTransfer transfer;
    private final List<Integer> jobs;
    private final Monitor monitor;
    private final BitSet pending = new BitSet();
    /** By cluster, the ticks dropped less those taken. */
    private final long[] idle;

    WasteRemoval(Placement placement, WorkBalance balance, int[] stuck, Monitor monitor) {
        this.placement = placement;
        this.balance = balance;
        this.monitor = monitor;
        speeds = placement.speeds();
        transfer = new TimeTransfer(placement);
        idle = new long[speeds.clusters()];
        Workload workload = placement.workload();
        jobs = new ArrayList<>(Arrays.stream(stuck).boxed().toList());
        jobs.sort(Comparator.comparingLong(job -> workload.release(job) + workload.window(job)));
    }

    /** How many orders are worth trying. */
    int rounds() {
        return Math.min(MOST_ROUNDS, 2 + MOST_TURNS / Math.max(1, jobs.size() * 10));
    }

    void run(int round) {
        if (round > 0) {
            Collections.shuffle(jobs, new Random(round));
        }
        jobs.forEach(balance::rush);
        jobs.forEach(pending::set);
        for (int job : jobs) {
            monitor.check();
            pending.clear(job);
            fill(job, other -> false, NEARBY);
            fill(job, pending::get, Integer.MAX_VALUE);
            trim(job);
        }
    }

    private double speed(int job, int cluster) {
        return speeds.gain(placement.workload().task(job), cluster);
    }

    private void fill(int job, IntPredicate mayLose, int effort) {
        for (int cluster = 0; cluster < idle.length; cluster++) {
            if (balance.isShort(job) && speed(job, cluster) > 0) {
                long ticks = (long) Math.ceil((-balance.surplus(job) - balance.noise(job)) / speed(job, cluster));
                idle[cluster] -= transfer.take(job, cluster, ticks, mayLose, effort);
            }
        }
        transfer.keep();
    }

    private void trim(int job) {
        for (int cluster = 0; cluster < idle.length; cluster++) {
            if (placement.time(job, cluster) > 0 && !balance.isShort(job)) {
                idle[cluster] += transfer.drop(
                        job, cluster, (long) ((balance.surplus(job) + balance.noise(job)) / speed(job, cluster)));
            }
        }
        transfer.keep();
        if (balance.surplus(job) <= balance.noise(job)) {
            return;
        }
        List<Trade> trades = trades(job);
        for (boolean fromIdleTime : new boolean[] {true, false}) {
            for (Trade trade : trades) {
                boolean best = trade.waste <= trades.get(0).waste;
                if ((best || !fromIdleTime) && make(job, trade, fromIdleTime)) {
                    return;
                }
            }
        }
    }

    private boolean make(int job, Trade trade, boolean fromIdleTime) {
        IntPredicate mayLose = other -> !fromIdleTime && pending.get(other);
        int effort = fromIdleTime ? NEARBY : Integer.MAX_VALUE;
        if (transfer.drop(job, trade.lost, trade.dropped) < trade.dropped
                || transfer.take(job, trade.gained, trade.taken, mayLose, effort) < trade.taken) {
            transfer.undo();
            return false;
        }
        transfer.keep();
        idle[trade.gained] -= trade.taken;
        idle[trade.lost] += trade.dropped;
        return true;
    }

    /** For each pair of clusters the smallest trade of least waste; the best first. */
    private List<Trade> trades(int job) {
        List<Trade> trades = new ArrayList<>();
        double noise = balance.noise(job);
        double surplus = balance.surplus(job);
        for (int gained = 0; gained < idle.length; gained++) {
            for (int lost = 0; lost < idle.length; lost++) {
                if (gained == lost || speed(job, gained) == 0 || placement.time(job, lost) == 0) {
                    continue;
                }
                Trade best = new Trade(gained, 0, lost, 0, surplus);
                for (int taken = 1; taken <= MOST_TRADED && best.waste > 0; taken++) {
                    double spare = surplus + taken * speed(job, gained);
                    long dropped = (long) ((spare + noise) / speed(job, lost));
                    double waste = spare - dropped * speed(job, lost);
                    if (dropped <= placement.time(job, lost) && waste < best.waste - noise) {
                        best = new Trade(gained, taken, lost, dropped, waste <= noise ? 0 : waste);
                    }
                }
                if (best.taken > 0) {
                    trades.add(best);
                }
            }
        }
        trades.sort(Comparator.comparingDouble(Trade::waste).thenComparingLong(trade -> -idle[trade.gained]));
        return trades;
    }
}
