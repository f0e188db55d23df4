package org.hms.scheduler.internal.fluid.placement;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.relaxation.Grouping;
import org.hms.scheduler.model.Monitor;

/**
 * A first placement with few pieces: one sweep over time in which jobs stay on their cores until they finish.
 *
 * <p>A free core takes the most urgent job that suits it. A running job is preempted only when looking ahead shows
 * that a much more urgent one would otherwise start too late. Clusters that need not be full open as many cores as
 * keeps their busy time near the allocation's. What the sweep leaves undone, {@link Exchange} repairs.
 *
 * <p>This is list scheduling (Graham, 1966). It never overfills a core, and takes one step for each interval, core and
 * waiting job.
 */
final class ListScheduler {
    private static final int NONE = -1;

    /** A cluster's busy time may stray from the allocation's by this part of the jobs' lag. */
    private static final double BAND_OVER_LAG = 0.1;

    private final Placement placement;
    private final Workload workload;
    private final Speeds speeds;
    private final WorkBalance balance;
    private final OptimalityRules optimality;
    private final Tuning tuning;
    private final Urgency urgency;
    private final int[] clusterOf;
    private final int[] running;
    /** By core: since when its job's ticks are not yet in the placement. */
    private final long[] since;

    private final double[] freeAt;
    private final int[] busy;
    private final int[] open;
    /** By cluster: the allocation's busy time so far, less the sweep's. */
    private final double[] credit;

    private final double[] key;
    /** In order of key. */
    private final List<Integer> waiting = new ArrayList<>();

    /** By job, the core that it last ran on, where migrating takes time; else {@link #NONE}. */
    private final int[] home;

    private final boolean migrationCosts;
    private int interval;
    private long now;

    ListScheduler(Placement placement, WorkBalance balance, OptimalityRules optimality, Tuning tuning) {
        this.placement = placement;
        this.balance = balance;
        this.optimality = optimality;
        this.tuning = tuning;
        workload = placement.workload();
        speeds = placement.speeds();
        urgency = new Urgency(placement, balance, optimality, tuning);
        clusterOf = IntStream.range(0, speeds.clusters())
                .flatMap(cluster -> IntStream.range(0, speeds.cores(cluster)).map(core -> cluster))
                .toArray();
        running = new int[clusterOf.length];
        Arrays.fill(running, NONE);
        since = new long[clusterOf.length];
        freeAt = new double[clusterOf.length];
        busy = new int[speeds.clusters()];
        open = new int[speeds.clusters()];
        credit = new double[speeds.clusters()];
        key = new double[workload.jobs()];
        home = new int[workload.jobs()];
        Arrays.fill(home, NONE);
        migrationCosts = workload.system().migration().signum() > 0;
    }

    void run(Monitor monitor) {
        int[] firstReleased = new int[workload.intervals()];
        Arrays.fill(firstReleased, NONE);
        int[] nextReleased = new int[workload.jobs()];
        for (int job = workload.jobs() - 1; job >= 0; job--) {
            if (workload.span(job) > 0) {
                nextReleased[job] = firstReleased[workload.interval(job, 0)];
                firstReleased[workload.interval(job, 0)] = job;
            }
            if (urgency.wraps(job)) {
                urgency.beginWrapped(job);
                enqueue(job);
            }
        }
        for (interval = 0; interval < workload.intervals(); interval++) {
            monitor.check();
            if (interval % Limits.INTERVALS_PER_REPORT == Limits.INTERVALS_PER_REPORT - 1) {
                monitor.progress("Placing jobs", (double) interval / workload.intervals());
            }
            now = workload.point(interval);
            review();
            for (int job = firstReleased[interval]; job != NONE; job = nextReleased[job]) {
                urgency.release(job);
                enqueue(job);
            }
            sweepInterval();
        }
    }

    /** Drops the jobs that are over, and takes others off cores that no longer suit them. */
    private void review() {
        Grouping grouping = optimality.allocation().bundles().grouping();
        boolean newGroup = interval > 0 && grouping.of(interval) != grouping.of(interval - 1);
        waiting.removeIf(job -> urgency.isOver(job, now));
        if (newGroup) {
            waiting.forEach(job -> key[job] = urgency.key(job, interval, now));
            waiting.sort((first, second) -> Double.compare(key[first], key[second]));
        }
        for (int core = 0; core < running.length; core++) {
            int job = running[core];
            since[core] = now;
            if (job != NONE && (urgency.isOver(job, now) || !urgency.suits(job, interval, clusterOf[core], now))) {
                stop(core);
            }
        }
    }

    private void enqueue(int job) {
        if (urgency.isOver(job, now)) {
            return;
        }
        key[job] = urgency.key(job, interval, now);
        int low = 0;
        int high = waiting.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (key[waiting.get(middle)] <= key[job]) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        waiting.add(low, job);
    }

    private double band() {
        return Math.max(1, Math.min(BAND_OVER_LAG * tuning.lag(), (workload.horizon() - now) / 4.0));
    }

    private void sweepInterval() {
        long end = workload.point(interval + 1);
        for (int cluster = 0; cluster < open.length; cluster++) {
            double planned = optimality.busyCores(interval, cluster);
            double band = Math.max(band(), workload.length(interval));
            open[cluster] = optimality.corePrice(interval, cluster) > 0
                    ? speeds.cores(cluster)
                    : (int) Math.round(planned + credit[cluster] / band);
            credit[cluster] += planned * workload.length(interval);
        }
        fillCores();
        preemptAhead();
        while (now < end) {
            long next = nextEvent(end);
            for (int core = 0; core < running.length; core++) {
                if (running[core] != NONE) {
                    urgency.progress(
                            running[core], (next - now) * balance.speed(running[core], interval, clusterOf[core]));
                    credit[clusterOf[core]] -= next - now;
                }
            }
            now = next;
            for (int core = 0; core < running.length; core++) {
                if (running[core] != NONE && (now == end || urgency.isOver(running[core], now))) {
                    record(core);
                    if (now < end) {
                        stop(core);
                    }
                }
            }
            if (now < end) {
                fillCores();
                preemptAtLastMoment();
            }
        }
    }

    private long nextEvent(long end) {
        long next = end;
        for (int core = 0; core < running.length; core++) {
            if (running[core] != NONE) {
                next = now
                        + Math.min(
                                next - now, Math.max(1, urgency.ticksLeft(running[core], interval, clusterOf[core])));
            }
        }
        for (int index = 0; index < waiting.size() && key[waiting.get(index)] < next; index++) {
            long latest = (long) urgency.latestStart(waiting.get(index), interval);
            next = latest > now ? Math.min(next, latest) : next;
        }
        return next;
    }

    private void record(int core) {
        if (now > since[core]) {
            Share share = placement.add(running[core], interval, clusterOf[core], now - since[core]);
            share.hint = share.hint == Share.UNPLANNED ? since[core] - workload.point(interval) : share.hint;
        }
        since[core] = now;
    }

    private void stop(int core) {
        int job = running[core];
        record(core);
        home[job] = migrationCosts ? core : NONE;
        running[core] = NONE;
        busy[clusterOf[core]]--;
        enqueue(job);
    }

    private void start(int core, int waitingIndex) {
        running[core] = waiting.remove(waitingIndex);
        since[core] = now;
        busy[clusterOf[core]]++;
    }

    /** The most urgent job for a core. One that would have to migrate gives way to others, unless it cannot wait. */
    private int firstWaiting(int core, boolean mustSuit) {
        int cluster = clusterOf[core];
        int migrating = NONE;
        for (int index = 0; index < waiting.size(); index++) {
            int job = waiting.get(index);
            if (mustSuit ? urgency.suits(job, interval, cluster, now) : optimality.allows(job, interval, cluster)) {
                if (home[job] == NONE || home[job] == core || !mayWaitForHome(job)) {
                    return index;
                }
                migrating = migrating == NONE ? index : migrating;
            }
        }
        return migrating;
    }

    private boolean mayWaitForHome(int job) {
        int other = running[home[job]];
        int cluster = clusterOf[home[job]];
        long wait = other == NONE ? 0 : urgency.ticksLeft(other, interval, cluster);
        return now + wait <= key[job] && urgency.suits(job, interval, cluster, now + wait);
    }

    /** Clusters that must be full choose first, and in the end take any job. */
    private void fillCores() {
        for (int round = 0; round < 3 && !waiting.isEmpty(); round++) {
            for (int core = 0; core < running.length; core++) {
                int cluster = clusterOf[core];
                if (running[core] == NONE
                        && busy[cluster] < open[cluster]
                        && optimality.corePrice(interval, cluster) > 0 == (round != 1)) {
                    int index = firstWaiting(core, round < 2);
                    if (index != NONE) {
                        start(core, index);
                    }
                }
            }
        }
    }

    private double slack(int core) {
        return urgency.key(running[core], interval, now) - now;
    }

    private void preemptAhead() {
        for (int round = 0; round < running.length; round++) {
            int core = coreForLateJob();
            if (core == NONE) {
                return;
            }
            int index = 0;
            while (!urgency.suits(waiting.get(index), interval, clusterOf[core], now)) {
                index++;
            }
            int job = waiting.remove(index);
            takeOver(core, job);
        }
    }

    private void takeOver(int core, int job) {
        if (running[core] != NONE) {
            stop(core);
        }
        running[core] = job;
        since[core] = now;
        busy[clusterOf[core]]++;
    }

    /** Plays the waiting jobs onto the cores in order, and finds a core for the first that would start too late. */
    private int coreForLateJob() {
        double reach = workload.length(interval);
        for (int core = 0; core < running.length; core++) {
            boolean idle = running[core] == NONE;
            freeAt[core] = idle
                    ? Double.POSITIVE_INFINITY
                    : (double) now + urgency.ticksLeft(running[core], interval, clusterOf[core]);
            reach = idle ? reach : Math.max(reach, slack(core) * tuning.stickiness());
        }
        for (int index = 0; index < waiting.size() && key[waiting.get(index)] < now + reach; index++) {
            int job = waiting.get(index);
            int first = NONE;
            for (int core = 0; core < running.length; core++) {
                if ((first == NONE || freeAt[core] < freeAt[first])
                        && urgency.suits(job, interval, clusterOf[core], now)) {
                    first = core;
                }
            }
            if (first != NONE && freeAt[first] <= key[job]) {
                freeAt[first] += urgency.ticksLeft(job, interval, clusterOf[first]);
            } else if (first != NONE) {
                int core = coreFor(job, Math.max(0, key[job] - now) / tuning.stickiness(), false);
                if (core != NONE) {
                    return core;
                }
            }
        }
        return NONE;
    }

    /** An idle core within the cluster's budget, else the core whose job has the most slack above the least. */
    private int coreFor(int job, double leastSlack, boolean lastMoment) {
        int best = NONE;
        int overBudget = NONE;
        double most = leastSlack;
        for (int core = 0; core < running.length; core++) {
            if (!urgency.suits(job, interval, clusterOf[core], now)) {
                continue;
            }
            if (running[core] == NONE) {
                if (credit[clusterOf[core]] > -band()) {
                    return core;
                }
                overBudget = core;
            } else if (slack(core) > most) {
                most = slack(core);
                best = core;
            }
        }
        return best == NONE && (lastMoment || key[job] <= now) ? overBudget : best;
    }

    private void preemptAtLastMoment() {
        for (int index = 0; index < waiting.size() && key[waiting.get(index)] <= now; index++) {
            int job = waiting.get(index);
            int core = (long) urgency.latestStart(job, interval) == now ? coreFor(job, 0, true) : NONE;
            if (core != NONE) {
                waiting.remove(index--);
                takeOver(core, job);
            }
        }
    }
}
