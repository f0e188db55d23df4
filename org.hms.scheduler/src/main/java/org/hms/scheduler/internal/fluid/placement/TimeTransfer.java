package org.hms.scheduler.internal.fluid.placement;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.hms.scheduler.internal.instance.Workload;

/**
 * Moves single ticks of one cluster between jobs at its top frequency. Jobs on the way keep their totals exactly.
 * Every move is noted, so that it can be undone.
 */
final class TimeTransfer {
    private static final int NONE = -1;

    private record Move(int job, int interval, int cluster, long ticks) {}

    private final Placement placement;
    private final Workload workload;
    private final List<Move> journal = new ArrayList<>();
    private final int[] jobSeen;
    private final int[] intervalSeen;
    /** By job, the interval in which it gives; by interval, the job that takes. */
    private final int[] givesIn;

    private final int[] taker;
    private final int[] queue;
    private int search;

    TimeTransfer(Placement placement) {
        this.placement = placement;
        workload = placement.workload();
        jobSeen = new int[workload.jobs()];
        givesIn = new int[workload.jobs()];
        queue = new int[workload.jobs()];
        intervalSeen = new int[workload.intervals()];
        taker = new int[workload.intervals()];
    }

    void keep() {
        journal.clear();
    }

    /** Takes back every move since the last {@link #keep}. */
    void undo() {
        for (int index = journal.size() - 1; index >= 0; index--) {
            Move move = journal.get(index);
            placement.add(move.job, move.interval, move.cluster, -move.ticks);
        }
        journal.clear();
    }

    private void move(int job, int interval, int cluster, long ticks) {
        placement.add(job, interval, cluster, ticks);
        journal.add(new Move(job, interval, cluster, ticks));
    }

    private boolean isAtTop(int interval, int cluster) {
        return !placement.isClocked(cluster)
                || placement.clocks().level(interval, cluster)
                        == placement.speeds().ladder(cluster).top();
    }

    /** Gives up ticks of the job, and returns how many. */
    long drop(int job, int cluster, long ticks) {
        long left = ticks;
        for (Share share : placement.latestFirst(job)) {
            if (left > 0 && share.cluster == cluster && isAtTop(share.interval, cluster)) {
                long part = Math.min(left, share.ticks);
                move(job, share.interval, cluster, -part);
                left -= part;
            }
        }
        return ticks - left;
    }

    /** Gets the job ticks from idle time or from jobs that may lose them, looking at a limited number of intervals. */
    long take(int job, int cluster, long ticks, IntPredicate mayLose, int effort) {
        long left = ticks;
        while (left > 0) {
            long got = takeOnce(job, cluster, left, mayLose, effort);
            if (got == 0) {
                break;
            }
            left -= got;
        }
        return ticks - left;
    }

    private long takeOnce(int source, int cluster, long ticks, IntPredicate mayLose, int effort) {
        search++;
        jobSeen[source] = search;
        queue[0] = source;
        int size = 1;
        int looked = 0;
        for (int head = 0; head < size && looked < effort; head++) {
            int job = queue[head];
            for (int step = 0; step < workload.span(job); step++) {
                int interval = workload.interval(job, step);
                if (intervalSeen[interval] == search
                        || !isAtTop(interval, cluster)
                        || placement.room(job, interval) == 0) {
                    continue;
                }
                looked++;
                intervalSeen[interval] = search;
                taker[interval] = job;
                if (placement.free(interval, cluster) > 0) {
                    return push(source, interval, cluster, Math.min(ticks, placement.free(interval, cluster)), NONE);
                }
                for (Share share : placement.in(interval)) {
                    if (share.cluster == cluster && jobSeen[share.job] != search) {
                        if (mayLose.test(share.job)) {
                            return push(source, interval, cluster, Math.min(ticks, share.ticks), share.job);
                        }
                        jobSeen[share.job] = search;
                        givesIn[share.job] = interval;
                        queue[size++] = share.job;
                    }
                }
            }
        }
        return 0;
    }

    private long push(int source, int end, int cluster, long most, int loser) {
        long ticks = Math.min(most, placement.room(taker[end], end));
        for (int job = taker[end]; job != source; job = taker[givesIn[job]]) {
            ticks = Math.min(ticks, placement.ticks(job, givesIn[job], cluster));
            ticks = Math.min(ticks, placement.room(taker[givesIn[job]], givesIn[job]));
        }
        if (loser != NONE) {
            move(loser, end, cluster, -ticks);
        }
        move(taker[end], end, cluster, ticks);
        for (int job = taker[end]; job != source; job = taker[givesIn[job]]) {
            move(job, givesIn[job], cluster, -ticks);
            move(taker[givesIn[job]], givesIn[job], cluster, ticks);
        }
        return ticks;
    }
}
