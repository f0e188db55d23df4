package org.hms.scheduler.internal.fluid.placement;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.hms.scheduler.internal.instance.Clocks;
import org.hms.scheduler.internal.instance.SpeedLadder;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.model.Rational;
import org.jspecify.annotations.Nullable;

/**
 * All shares. No cluster is ever given more than its cores have, and no job more than an interval's length, so every
 * placement can be ordered into slices.
 */
public final class Placement {
    private final Workload workload;
    private final Speeds speeds;
    private final Clocks clocks;
    private final int clusters;
    private final ShareList[] byInterval;
    private final ShareList[] byJob;
    private final boolean[] clocked;
    private final long[] used;
    private final long[] time;
    /** By job and cluster: ticks times the ratio of their clock, where that is set. */
    private final double[] clockedCycles;

    private final long[] carry;

    Placement(Workload workload, Speeds speeds, Clocks clocks) {
        this.workload = workload;
        this.speeds = speeds;
        this.clocks = clocks;
        clusters = speeds.clusters();
        byInterval = new ShareList[workload.intervals()];
        Arrays.setAll(byInterval, interval -> new ShareList());
        byJob = new ShareList[workload.jobs()];
        Arrays.setAll(byJob, job -> new ShareList());
        clocked = new boolean[clusters];
        for (int cluster = 0; cluster < clusters; cluster++) {
            clocked[cluster] = clocks.level(0, cluster) != Clocks.FREE;
        }
        used = new long[workload.intervals() * clusters];
        time = new long[workload.jobs() * clusters];
        clockedCycles = new double[time.length];
        carry = new long[workload.jobs()];
    }

    public Workload workload() {
        return workload;
    }

    public Speeds speeds() {
        return speeds;
    }

    public Clocks clocks() {
        return clocks;
    }

    /** The interval's shares; not to be changed. */
    public List<Share> in(int interval) {
        return byInterval[interval];
    }

    ShareList within(int interval) {
        return byInterval[interval];
    }

    ShareList of(int job) {
        return byJob[job];
    }

    /** The job's shares from the end of its window backwards. */
    List<Share> latestFirst(int job) {
        int first = workload.interval(job, 0);
        List<Share> shares = new ArrayList<>(of(job));
        shares.sort(Comparator.comparingInt(share -> -Math.floorMod(share.interval - first, workload.intervals())));
        return shares;
    }

    @Nullable
    Share find(int job, int interval, int cluster) {
        ShareList shares = shorterList(job, interval);
        for (int index = 0; index < shares.size(); index++) {
            Share share = shares.get(index);
            if (share.job == job && share.interval == interval && share.cluster == cluster) {
                return share;
            }
        }
        return null;
    }

    private ShareList shorterList(int job, int interval) {
        return byJob[job].size() < byInterval[interval].size() ? byJob[job] : byInterval[interval];
    }

    /** Whether the job has a share in the interval that is not planned to start late. */
    public boolean startsIn(int job, int interval, int cluster) {
        Share share = find(job, interval, cluster);
        return share != null && share.hint <= 0;
    }

    /** How far more ticks here would stray from this placement: from -1 where the job runs throughout, up to 1. */
    public double distance(int job, int interval, int cluster) {
        long ticks = ticks(job, interval, cluster);
        if (ticks > 0) {
            return -(double) ticks / workload.length(interval);
        }
        boolean beside = ticks(job, Math.max(0, interval - 1), cluster) > 0
                || ticks(job, Math.min(workload.intervals() - 1, interval + 1), cluster) > 0;
        return beside ? 0.3 : time(job, cluster) > 0 ? 0.7 : 1;
    }

    long ticks(int job, int interval, int cluster) {
        Share share = find(job, interval, cluster);
        return share == null ? 0 : share.ticks;
    }

    /** The ticks of the interval in which the job does not run. */
    long room(int job, int interval) {
        ShareList shares = shorterList(job, interval);
        for (int index = 0; index < shares.size(); index++) {
            Share share = shares.get(index);
            if (share.job == job && share.interval == interval) {
                return share.room;
            }
        }
        return workload.length(interval);
    }

    long free(int interval, int cluster) {
        int cores = clocks.isSwitching(interval, cluster) ? 0 : speeds.cores(cluster);
        return cores * workload.length(interval) - used[interval * clusters + cluster];
    }

    /** The job's ticks on the cluster in all intervals. */
    long time(int job, int cluster) {
        return time[job * clusters + cluster];
    }

    double clockedCycles(int job, int cluster) {
        return clockedCycles[job * clusters + cluster];
    }

    boolean isClocked(int cluster) {
        return clocked[cluster];
    }

    /** The work that the job leaves to its next. */
    public long carry(int job) {
        return carry[job];
    }

    void addCarry(int job, long work) {
        carry[job] += work;
    }

    /** Changes a share by some ticks, creating or removing it as needed. */
    Share add(int job, int interval, int cluster, long ticks) {
        Share share = null;
        long room = workload.length(interval) - ticks;
        ShareList near = shorterList(job, interval);
        for (int index = 0; index < near.size(); index++) {
            Share other = near.get(index);
            if (other.job == job && other.interval == interval) {
                other.room -= ticks;
                room = other.room;
                share = other.cluster == cluster ? other : share;
            }
        }
        ShareList own = of(job);
        if (share == null) {
            share = new Share(job, interval, cluster);
            share.room = room;
            share.index = own.size();
            own.append(share);
            within(interval).append(share);
        }
        share.ticks += ticks;
        used[interval * clusters + cluster] += ticks;
        time[job * clusters + cluster] += ticks;
        if (isClocked(cluster)) {
            clockedCycles[job * clusters + cluster] +=
                    ticks * speeds.ladder(cluster).ratio(clocks.level(interval, cluster));
        }
        if (share.ticks == 0) {
            own.replaceByLast(share.index).index = share.index;
            within(interval).drop(share);
        }
        return share;
    }

    /** Takes the shares and carries of another placement, in place of its own. */
    void copy(Placement other) {
        for (int interval = 0; interval < byInterval.length; interval++) {
            for (Share share : List.copyOf(byInterval[interval])) {
                add(share.job, interval, share.cluster, -share.ticks);
            }
            for (Share share : other.byInterval[interval]) {
                add(share.job, interval, share.cluster, share.ticks).hint = share.hint;
            }
        }
        System.arraycopy(other.carry, 0, carry, 0, carry.length);
    }

    /** The exact work of the job's shares when every free clock is at its top. */
    Rational mostWork(int job) {
        Rational sum = Rational.ZERO;
        for (Share share : of(job)) {
            SpeedLadder ladder = speeds.ladder(share.cluster);
            int level = isClocked(share.cluster) ? clocks.level(share.interval, share.cluster) : ladder.top();
            sum = sum.plus(speeds.exactSpeed(workload.task(job), share.cluster, ladder.frequency(level))
                    .times(share.ticks));
        }
        return sum;
    }
}
