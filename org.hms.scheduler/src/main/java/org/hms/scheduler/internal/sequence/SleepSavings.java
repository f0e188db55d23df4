package org.hms.scheduler.internal.sequence;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Chip;
import org.hms.scheduler.internal.instance.IdleCost;
import org.hms.scheduler.internal.instance.Instance;

/** How booking a piece changes what the cores and their clusters save by sleeping in their gaps. */
final class SleepSavings {
    private final Chip chip;
    private final long horizon;
    /** When the cores are busy in the pass whose energy counts. */
    private final Track[] cores;

    private final boolean any;
    private final boolean[] clusterSleeps;
    private long effort;

    SleepSavings(Instance instance, Track[] cores) {
        this.cores = cores;
        chip = instance.chip;
        horizon = instance.horizon;
        any = chip.canSleep();
        clusterSleeps = new boolean[chip.clusters];
        IntStream.range(0, chip.clusters)
                .forEach(cluster -> clusterSleeps[cluster] = chip.idle[cluster].clusterSavingRate() > 0);
    }

    /** The steps since this was last called. */
    long takeEffort() {
        long steps = effort;
        effort = 0;
        return steps;
    }

    boolean areAny() {
        return any;
    }

    double whenEmpty() {
        return Arrays.stream(chip.coreIdle)
                        .mapToDouble(cost -> cost.coreSaving(horizon))
                        .sum()
                + Arrays.stream(chip.idle)
                        .mapToDouble(cost -> cost.clusterSaving(horizon))
                        .sum();
    }

    /** Takes a piece that is not booked. The result is 0 or less. */
    double change(Piece piece) {
        if (!any || piece.busyUntil() == piece.start()) {
            return 0;
        }
        int cluster = chip.clusterOf[piece.core()];
        IdleCost cost = chip.coreIdle[piece.core()];
        Track track = cores[piece.core()];
        double change;
        if (track.isEmpty()) {
            change = cost.coreSaving(horizon - piece.busyUntil() + piece.start()) - cost.coreSaving(horizon);
        } else {
            int next = track.after(piece.start());
            long from = track.end(next - 1);
            long to = track.start(next);
            change = cost.coreSaving(piece.start() - from)
                    + cost.coreSaving(to - piece.busyUntil())
                    - cost.coreSaving(to - from);
        }
        return clusterSleeps[cluster] ? change + ofCluster(cluster, piece.start(), piece.busyUntil()) : change;
    }

    private double ofCluster(int cluster, long start, long end) {
        IdleCost cost = chip.idle[cluster];
        double change = 0;
        long until = end;
        for (long time = start; time < until; ) {
            effort++;
            long gapStart = -Track.NEVER;
            long gapEnd = Track.NEVER;
            long busyUntil = time;
            for (int core = chip.firstCore[cluster]; core < chip.firstCore[cluster + 1]; core++) {
                int next = cores[core].after(time);
                long nextStart = cores[core].start(next);
                busyUntil = nextStart <= time ? Math.max(busyUntil, cores[core].end(next)) : busyUntil;
                gapEnd = Math.min(gapEnd, nextStart);
                gapStart = Math.max(gapStart, cores[core].end(next - 1));
            }
            if (gapEnd == Track.NEVER) {
                return cost.clusterSaving(horizon - end + start) - cost.clusterSaving(horizon);
            }
            if (busyUntil == time) {
                // A gap can reach round the table's end, to meet the piece's other end too.
                long left = Math.max(gapStart, end - horizon);
                until = Math.min(until, gapStart + horizon);
                change += cost.clusterSaving(Math.max(0, start - left))
                        + cost.clusterSaving(Math.max(0, Math.min(gapEnd, start + horizon) - end))
                        - cost.clusterSaving(gapEnd - gapStart);
            }
            time = busyUntil == time ? gapEnd : busyUntil;
        }
        return change;
    }
}
