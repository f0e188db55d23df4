package org.hms.scheduler.internal.sequence;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Chip;
import org.hms.scheduler.internal.instance.IdleCost;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.model.Device;

/** How booking a piece changes what the cores and their clusters save by sleeping in their gaps. */
final class SleepSavings {
    /** Looking at so many cores counts as a step. */
    private static final int CORES_PER_STEP = 5;

    private final Chip chip;
    private final long horizon;
    /** When the cores are busy in the pass whose energy counts. */
    private final Track[] cores;

    /** Of the devices that forbid a sleep. Each is taken to forbid all that any does, and only the cores' own sleeps. */
    private final Track[] holds;

    private final boolean any;
    private final boolean[] clusterSleeps;
    private long effort;

    SleepSavings(Instance instance, Track[] cores, Track[] resources) {
        holds = instance.system.parts(Device.class).stream()
                .filter(device -> !device.forbids().isEmpty())
                .mapToInt(device -> instance.resources.indexOf(Instance.DEVICE + device.name()))
                .filter(index -> index >= 0)
                .mapToObj(index -> resources[index])
                .toArray(Track[]::new);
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

        Track track = cores[piece.core()];
        double change;
        if (track.isEmpty()) {
            change = inGap(piece.core(), piece.busyUntil(), piece.start() + horizon)
                    - chip.coreIdle[piece.core()].coreSaving(horizon);
        } else {
            int next = track.after(piece.start());
            long from = track.end(next - 1);
            long to = track.start(next);
            change = inGap(piece.core(), from, piece.start())
                    + inGap(piece.core(), piece.busyUntil(), to)
                    - inGap(piece.core(), from, to);
        }
        return clusterSleeps[cluster] ? change + ofCluster(cluster, piece.start(), piece.busyUntil()) : change;
    }

    /** What a core saves from one tick to another: in a state that no device forbids, or in the best round the holds. */
    private double inGap(int core, long from, long to) {
        IdleCost free = chip.coreIdle[core];
        IdleCost held = chip.heldIdle[core];
        if (holds.length == 0 || held == free) {
            return free.coreSaving(to - from);
        }
        double saving = 0;
        for (long time = from; time < to; ) {
            effort++;
            long heldUntil = time;
            long freeUntil = to;
            for (Track track : holds) {
                int next = track.after(time);
                heldUntil = track.start(next) <= time ? Math.max(heldUntil, Math.min(to, track.end(next))) : heldUntil;
                freeUntil = Math.min(freeUntil, track.start(next));
            }
            saving += heldUntil > time ? held.coreSaving(heldUntil - time) : free.coreSaving(freeUntil - time);
            time = heldUntil > time ? heldUntil : freeUntil;
        }
        return Math.max(saving, held.coreSaving(to - from));
    }

    /** Whether a hold can change what is saved. */
    boolean heedsHolds() {
        return holds.length > 0;
    }

    /** What the cores that have pieces save in their gaps from one time to another, each gap in full. */
    double near(long start, long end) {
        double saving = 0;
        for (int core = 0; core < cores.length && heedsHolds(); core++) {
            Track track = cores[core];
            for (int next = track.after(start), seen = 0;
                    chip.heldIdle[core] != chip.coreIdle[core] && seen < track.size() && track.end(next - 1) < end;
                    next++, seen++) {
                saving += inGap(core, track.end(next - 1), track.start(next));
            }
        }
        return saving;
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
            for (int core = chip.firstCore[cluster]; core < chip.firstCore[cluster + 1] && busyUntil == time; core++) {
                effort += (core - chip.firstCore[cluster]) % CORES_PER_STEP / (CORES_PER_STEP - 1);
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
