package org.hms.scheduler.internal.fluid.placement;

import java.util.Random;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.relaxation.Grouping;
import org.jspecify.annotations.Nullable;

/**
 * What is left of each job in the list scheduler's sweep, and by when it must go on.
 *
 * <p>A job's key is the earlier of two times: the last at which it can still finish, and that at which it would be
 * further behind its allocation's even progress than the lag allows. A window that wraps is swept as two parts.
 */
final class Urgency {

    /** A job that needs under this part of the longer side of a wrapping window runs there whole. */
    private static final double ONE_SIDED_LOAD = 0.6;

    private final Workload workload;
    private final WorkBalance balance;
    private final OptimalityRules optimality;
    private final int clusters;
    private final double lag;
    private final @Nullable Random noise;
    private final double[] remaining;
    private final double[] target;
    private final double[] eagerness;
    private final long[] due;
    /** A cursor on the even progress: an interval, and the work before it. */
    private final int[] curveInterval;

    private final double[] curveWork;

    Urgency(Placement placement, WorkBalance balance, OptimalityRules optimality, Tuning tuning) {
        this.balance = balance;
        this.optimality = optimality;
        workload = placement.workload();
        clusters = placement.speeds().clusters();
        lag = tuning.lag();
        noise = tuning.seed() == 0 ? null : new Random(tuning.seed() * 0x9E3779B97F4A7C15L);
        int jobs = workload.jobs();
        remaining = new double[jobs];
        target = new double[jobs];
        eagerness = new double[jobs];
        due = new long[jobs];
        curveInterval = new int[jobs];
        curveWork = new double[jobs];
    }

    boolean wraps(int job) {
        return workload.release(job) + workload.window(job) > workload.horizon();
    }

    /** Starts the part of a wrapping window that lies at the table's start. A light job runs in its longer part. */
    void beginWrapped(int job) {
        long end = workload.release(job) + workload.window(job) - workload.horizon();
        double work = 0;
        for (int interval = 0; workload.point(interval) < end; interval++) {
            work += evenRate(job, interval) * workload.length(interval);
        }
        long longer = Math.max(end, workload.window(job) - end);
        double need = balance.need(job);
        if (workload.window(job) <= lag && need < ONE_SIDED_LOAD * fastest(job, 0) * longer) {
            work = longer == end ? need : 0;
        }
        begin(job, 0, end, Math.min(work, need));
    }

    void release(int job) {
        long end = Math.min(workload.horizon(), workload.release(job) + workload.window(job));
        begin(job, workload.interval(job, 0), end, -balance.surplus(job));
    }

    private void begin(int job, int interval, long end, double work) {
        remaining[job] = work;
        target[job] = work;
        due[job] = end;
        curveInterval[job] = interval;
        curveWork[job] = 0;
        eagerness[job] = noise == null ? 0 : noise.nextDouble() * noise.nextDouble();
    }

    boolean isOver(int job, long now) {
        return remaining[job] <= balance.noise(job) || due[job] <= now;
    }

    void progress(int job, double work) {
        remaining[job] -= work;
    }

    /** The ticks that the job still needs on the cluster. */
    long ticksLeft(int job, int interval, int cluster) {
        return (long) Math.ceil((remaining[job] - balance.noise(job)) / balance.speed(job, interval, cluster));
    }

    /** Whether the job would finish in time on the cluster, or on none that is faster. */
    boolean suits(int job, int interval, int cluster, long now) {
        return optimality.allows(job, interval, cluster)
                && (ticksLeft(job, interval, cluster) <= due[job] - now
                        || balance.speed(job, interval, cluster) >= fastest(job, interval));
    }

    private double fastest(int job, int interval) {
        double fastest = 0;
        for (int cluster = 0; cluster < clusters; cluster++) {
            if (optimality.allows(job, interval, cluster)) {
                fastest = Math.max(fastest, balance.speed(job, interval, cluster));
            }
        }
        return fastest;
    }

    double latestStart(int job, int interval) {
        double fastest = fastest(job, interval);
        return fastest == 0 ? due[job] : due[job] - Math.ceil((remaining[job] - balance.noise(job)) / fastest);
    }

    double key(int job, int interval, long now) {
        if (!optimality.mayPause(job, interval)) {
            return Double.NEGATIVE_INFINITY;
        }
        double key = latestStart(job, interval);
        if (workload.window(job) > lag) {
            key = Math.min(key, evenTime(job) + lag);
        }
        return key > now ? key - eagerness[job] * (key - now) : key;
    }

    private double evenRate(int job, int interval) {
        double rate = 0;
        for (int cluster = 0; cluster < clusters; cluster++) {
            rate += optimality.share(job, interval, cluster) * balance.speed(job, interval, cluster);
        }
        return rate;
    }

    /** When even progress would have done as much as the job has. */
    private double evenTime(int job) {
        double done = target[job] - remaining[job];
        Grouping grouping = optimality.allocation().bundles().grouping();
        while (workload.point(curveInterval[job]) < due[job]) {
            int interval = curveInterval[job];
            int end = grouping.endOfStretch(interval);
            double rate = evenRate(job, interval);
            double work = rate * (workload.point(end) - workload.point(interval));
            if (curveWork[job] + work > done) {
                return workload.point(interval) + (done - curveWork[job]) / rate;
            }
            curveWork[job] += work;
            curveInterval[job] = end;
        }
        return due[job];
    }
}
