package org.hms.scheduler.internal.sequence;

import org.hms.scheduler.internal.instance.Chip;
import org.hms.scheduler.internal.instance.Demand;

/** Estimates of the time that a timetable leaves a job, within the bounds that a {@link Fitter} has found for it. */
final class FreeTime {
    private final Timetable table;
    private final Fitter fitter;
    private final Chip chip;

    FreeTime(Timetable table, Fitter fitter) {
        this.table = table;
        this.fitter = fitter;
        chip = table.instance.chip;
    }

    /** For the selected job on one core, with one dispatch: all the free ticks in its window, or the longest gap if it may not pause. */
    long on(Demand demand, int core) {
        Track track = table.cores[core];
        long room = Math.min(0, fitter.latestEnd - fitter.earliestStart);
        int next = track.after(fitter.earliestStart);
        for (long time = fitter.earliestStart; time < fitter.latestEnd; time = track.end(next++)) {
            table.effort++;
            long gap = Math.min(fitter.latestEnd, track.start(next)) - time;
            room = demand.nonpreemptive
                    ? Math.max(room, gap)
                    : room + Math.max(0, gap - (room > 0 ? chip.dispatchTicks : 0));
        }
        return room;
    }

    /** The part of a job's work for which there is no time, even at full speed. It is more than 1 if its window is less than empty. */
    double shortfall(int job) {
        fitter.select(job);
        Demand demand = table.instance.demandOf(job);
        if (!demand.pinned && !demand.nonpreemptive && fitter.latestEnd > fitter.earliestStart) {
            return Math.max(0, 1 - doneOnAnyCore(demand));
        }
        double most = Double.NEGATIVE_INFINITY;
        for (int core = 0; core < chip.cores; core++) {
            most = fitter.mayUse(core)
                    ? Math.max(most, (double) on(demand, core) / demand.ticksOn(core, chip.highest[core]))
                    : most;
        }
        return most == Double.NEGATIVE_INFINITY ? 1 : Math.max(0, 1 - most);
    }

    private double doneOnAnyCore(Demand demand) {
        double done = 0;
        for (long time = fitter.earliestStart; time < fitter.latestEnd && done < 1; ) {
            long until = fitter.latestEnd;
            long freeUntil = time;
            long fewest = Demand.ENDLESS;
            for (int core = 0; core < chip.cores; core++) {
                Track track = table.cores[core];
                int next = track.after(time);
                long ticks = demand.mayUse(core) ? demand.leastTicks[chip.clusterOf[core]] : Demand.ENDLESS;
                if (track.start(next) <= time) {
                    until = Math.min(until, track.end(next));
                } else if (ticks < fewest
                        || ticks == fewest && ticks < Demand.ENDLESS && track.start(next) > freeUntil) {
                    fewest = ticks;
                    freeUntil = Math.min(fitter.latestEnd, track.start(next));
                }
            }
            table.effort += 1 + chip.cores / 2;
            done += (double) Math.max(0, freeUntil - time - (done > 0 ? chip.dispatchTicks : 0)) / fewest;
            time = freeUntil > time ? freeUntil : until;
        }
        return done;
    }
}
