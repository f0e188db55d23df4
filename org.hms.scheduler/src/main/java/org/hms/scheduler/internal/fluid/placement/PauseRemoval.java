package org.hms.scheduler.internal.fluid.placement;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.hms.scheduler.internal.instance.Workload;

/**
 * Makes jobs run throughout the intervals in which no optimum lets them pause, at the expense of jobs that may. This
 * leaves some jobs with too much work and others with too little, for {@link Exchange} to even out.
 */
final class PauseRemoval {
    private final Placement placement;
    private final OptimalityRules optimality;
    private final int clusters;

    private PauseRemoval(Placement placement, OptimalityRules optimality) {
        this.placement = placement;
        this.optimality = optimality;
        clusters = placement.speeds().clusters();
    }

    /** Returns, by interval, the energy that the pauses which remain waste. */
    static double[] run(Placement placement, OptimalityRules optimality, boolean remove) {
        PauseRemoval removal = new PauseRemoval(placement, optimality);
        Workload workload = placement.workload();
        double[] waste = new double[workload.intervals()];
        for (int job = 0; job < workload.jobs(); job++) {
            int span = optimality.mayAlwaysPause(job) ? 0 : workload.span(job);
            for (int step = 0; step < span; step++) {
                int interval = workload.interval(job, step);
                if (!optimality.mayPause(job, interval)) {
                    long room = placement.room(job, interval);
                    long seated = remove ? room : 0;
                    while (room > 0 && seated > 0) {
                        seated = removal.seat(job, interval, room, new boolean[removal.clusters]);
                        room -= seated;
                    }
                    waste[interval] += room * optimality.pauseCost(job, interval);
                }
            }
        }
        return waste;
    }

    /** Gives the job up to so many ticks on a cluster not yet tried, and returns how many. */
    private long seat(int job, int interval, long most, boolean[] tried) {
        List<Integer> choices = new ArrayList<>();
        for (int cluster = 0; cluster < clusters; cluster++) {
            if (!tried[cluster] && optimality.allows(job, interval, cluster)) {
                tried[cluster] = true;
                choices.add(cluster);
            }
        }
        choices.sort(Comparator.comparingDouble(cluster -> -appeal(job, interval, cluster)));
        for (boolean byMovingOthers : new boolean[] {false, true}) {
            for (int cluster : choices) {
                long ticks = byMovingOthers ? moveAway(interval, cluster, most, tried) : clear(interval, cluster, most);
                if (ticks > 0) {
                    placement.add(job, interval, cluster, ticks);
                    return ticks;
                }
            }
        }
        return 0;
    }

    /** A job would rather stay where it is, or else go where the allocation has it most. */
    private double appeal(int job, int interval, int cluster) {
        boolean there = placement.ticks(job, interval, cluster) > 0
                || placement.ticks(job, Math.max(0, interval - 1), cluster) > 0;
        return optimality.share(job, interval, cluster) + (there ? 1 : 0);
    }

    private long clear(int interval, int cluster, long most) {
        if (placement.free(interval, cluster) > 0) {
            return Math.min(most, placement.free(interval, cluster));
        }
        Share smallest = null;
        for (Share share : placement.in(interval)) {
            if (share.cluster == cluster
                    && optimality.mayPause(share.job, interval)
                    && (smallest == null || share.ticks < smallest.ticks)) {
                smallest = share;
            }
        }
        if (smallest == null) {
            return 0;
        }
        long ticks = Math.min(most, smallest.ticks);
        placement.add(smallest.job, interval, cluster, -ticks);
        return ticks;
    }

    private long moveAway(int interval, int cluster, long most, boolean[] tried) {
        for (Share share : List.copyOf(placement.in(interval))) {
            long ticks = share.cluster == cluster ? seat(share.job, interval, Math.min(most, share.ticks), tried) : 0;
            if (ticks > 0) {
                placement.add(share.job, interval, cluster, -ticks);
                return ticks;
            }
        }
        return 0;
    }
}
