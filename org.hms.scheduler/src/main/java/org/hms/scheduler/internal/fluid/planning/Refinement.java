package org.hms.scheduler.internal.fluid.planning;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.fluid.placement.Realiser;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.relaxation.Grouping;

/** Groups that tell more intervals apart, and so give a tighter program. */
final class Refinement {

    /** The first groups tell so many levels of load apart. More make the first program slow. */
    private static final int LOAD_LEVELS = 4;

    /** A job is long if its window is so many of the shortest periods. */
    private static final int FIRST_SCALE = 3;

    /** It is very long at this multiple of that. */
    private static final int NEXT_SCALE = 32;

    /** Each scale multiplies the groups. */
    private static final int MOST_SCALES = 2;

    /** Enough for a dozen long tasks with harmonic periods. More slow the first program, and save no round. */
    private static final int MOST_COMBINATIONS = 40;

    /** So many intervals on either side of a waste give the program room to mend it. */
    private static final int RADIUS = 6;

    /** The part of all pairs of job and interval that one round may take in detail. It doubles with each stall. */
    private static final double DETAIL = 0.16;

    /** By then the detail covers the whole horizon. */
    private static final int MOST_DOUBLINGS = 3;

    private Refinement() {}

    /**
     * Prices differ in intervals with hardly more jobs than cores, which are the likeliest to
     * leave cores idle, and with the load of the long jobs, on two scales of time.
     */
    static Grouping byLoad(Grouping grouping, Speeds speeds) {
        Workload workload = grouping.workload();
        int[] active = workload.activeCounts();
        Grouping finer = grouping.splitBy(interval -> Math.min(active[interval], speeds.totalCores() + 2));
        double least = (double) FIRST_SCALE * SharedClockPlanner.shortestCycle(workload);
        for (int scale = 0; scale < MOST_SCALES; scale++, least *= NEXT_SCALE) {
            double[] load = load(workload, speeds, least);
            double most = Arrays.stream(load).max().orElse(0) * (1 + 1e-9) + Double.MIN_NORMAL;
            finer = finer.splitBy(interval -> (int) (LOAD_LEVELS * load[interval] / most));
        }
        return finer;
    }

    /** A first guess at where prices differ: by load, and by which of the longest jobs are active. */
    static Grouping guess(Grouping grouping, Speeds speeds) {
        Workload workload = grouping.workload();
        // A task whose windows cover the horizon is always active, and tells no intervals apart.
        int[] longestFirst = IntStream.range(0, workload.tasks())
                .filter(task -> workload.window(workload.firstJob(task))
                                * (workload.firstJob(task + 1) - workload.firstJob(task))
                        != workload.horizon())
                .boxed()
                .sorted(Comparator.comparingLong(task -> -workload.window(workload.firstJob(task))))
                .mapToInt(Integer::intValue)
                .toArray();
        Grouping combinations = new Grouping(workload, interval -> 0);
        for (int task : longestFirst) {
            int[] active = workload.activeCounts(task);
            Grouping more = combinations.splitBy(interval -> active[interval]);
            if (more.groups() > MOST_COMBINATIONS) {
                break;
            }
            combinations = more;
        }
        return byLoad(grouping, speeds).splitBy(combinations::of);
    }

    /** By interval, the densities of the active jobs whose windows are longer than the least. */
    private static double[] load(Workload workload, Speeds speeds, double leastWindow) {
        return workload.activeSums(
                job -> workload.window(job) > leastWindow ? speeds.work(workload.task(job)) / workload.window(job) : 0);
    }

    /**
     * Splits along the cuts that stopped the repairs, and sets apart the intervals round the waste that they left. There the
     * program's solution can replace the placement.
     */
    static Grouping of(Grouping grouping, Realiser realiser, double tolerance, int stalls) {
        boolean[] around = aroundWaste(grouping.workload(), realiser, tolerance, stalls);
        return grouping.splitBy(realiser::marks).splitBy(interval -> around[interval] ? interval + 1 : 0);
    }

    private static boolean[] aroundWaste(Workload workload, Realiser realiser, double tolerance, int stalls) {
        int[] active = workload.activeCounts();
        int[] worstFirst = IntStream.range(0, active.length)
                .filter(interval -> realiser.waste(interval) > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(interval -> -realiser.waste(interval)))
                .mapToInt(Integer::intValue)
                .toArray();
        int reach = 1 << Math.min(stalls, MOST_DOUBLINGS);
        boolean[] chosen = new boolean[active.length];
        double wasteLeft = realiser.waste();
        double pairsLeft = DETAIL * reach * (double) workload.pairs();
        for (int at = 0; at < worstFirst.length && wasteLeft > tolerance / 4 && pairsLeft > 0; at++) {
            for (int step = -RADIUS * reach; step <= RADIUS * reach; step++) {
                int interval = Math.floorMod(worstFirst[at] + step, chosen.length);
                if (!chosen[interval]) {
                    chosen[interval] = true;
                    pairsLeft -= active[interval];
                    wasteLeft -= realiser.waste(interval);
                }
            }
        }
        return chosen;
    }
}
