package org.hms.scheduler.internal.fluid.placement;

import org.hms.scheduler.internal.instance.Workload;

/**
 * Takes out what rounding leaves of a few ticks, since each would be a slice or cut one in two: a share, a pause, or a spell
 * at a job's higher level. That leaves jobs a few ticks short, for {@link Exchange} to make up where they run already. It takes
 * one pass over the shares.
 */
final class Slivers {
    private final Placement placement;
    private final WorkBalance balance;
    /** Fewer ticks than this are a sliver. */
    private final long least;

    private int removed;

    private Slivers(Placement placement, WorkBalance balance, long least) {
        this.placement = placement;
        this.balance = balance;
        this.least = least;
    }

    /** Returns whether there were any. */
    static boolean remove(Placement placement, WorkBalance balance, long least) {
        Slivers slivers = new Slivers(placement, balance, least);
        Workload workload = placement.workload();
        for (int job = 0; job < workload.jobs(); job++) {
            balance.fitPace(job);
            if (balance.pace(job) > 0 && -balance.surplus(job, 0) < least) {
                balance.slowDown(job);
                slivers.removed++;
            }
        }
        for (int interval = 0; interval < workload.intervals(); interval++) {
            slivers.removeShares(placement.within(interval), workload.length(interval));
            slivers.removePauses(placement.within(interval));
        }
        return slivers.removed > 0;
    }

    private void removeShares(ShareList shares, long length) {
        for (int index = shares.size() - 1; index >= 0; index--) {
            Share share = shares.get(index);
            if (share.ticks < least
                    && share.ticks < length
                    && placement.of(share.job).size() > 1) {
                placement.add(share.job, share.interval, share.cluster, -share.ticks);
                removed++;
            }
        }
    }

    private void removePauses(ShareList shares) {
        for (int index = 0; index < shares.size(); index++) {
            Share share = shares.get(index);
            if (share.room > 0 && share.room < least) {
                for (int other = 0;
                        other < shares.size() && placement.free(share.interval, share.cluster) < share.room;
                        other++) {
                    Share giver = shares.get(other);
                    if (giver.cluster == share.cluster && giver.room >= least && giver.ticks >= 2 * least) {
                        placement.add(
                                giver.job,
                                giver.interval,
                                giver.cluster,
                                placement.free(share.interval, share.cluster) - share.room);
                    }
                }
                if (placement.free(share.interval, share.cluster) >= share.room) {
                    placement.add(share.job, share.interval, share.cluster, share.room);
                    removed++;
                }
            }
        }
    }
}
