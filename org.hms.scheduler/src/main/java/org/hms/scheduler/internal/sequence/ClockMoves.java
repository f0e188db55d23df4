package org.hms.scheduler.internal.sequence;

import java.util.SplittableRandom;
import org.hms.scheduler.internal.instance.Chip;
import org.hms.scheduler.internal.instance.Instance;

/** Draws changes of a shared clock's plan, and takes the jobs that they concern into the move. */
final class ClockMoves {
    /** A change that concerns more jobs than this is drawn less often, in proportion. */
    private static final double USUAL_SIZE = 60;

    /** The stretch that the last change concerns. */
    long from;

    long to;

    private final Timetable table;
    private final Instance instance;
    private final Chip chip;
    private final Rebuild rebuild;
    private final SplittableRandom random;

    ClockMoves(Timetable table, Rebuild rebuild, SplittableRandom random) {
        this.table = table;
        this.rebuild = rebuild;
        this.random = random;
        instance = table.instance;
        chip = instance.chip;
    }

    /** Mostly a neighbour of the level. */
    int otherLevel(int cluster, int level, boolean upwards) {
        int top = chip.top(cluster);
        int step = random.nextInt(4) > 0 ? 1 : 1 + random.nextInt(top / 2 + 1);
        boolean up = level == 0 || (level < top && (upwards || random.nextBoolean()));
        return Math.max(0, Math.min(top, level + (up ? step : -step)));
    }

    /** Changes the plan of the core's clock near the job. Returns false if it made no change. */
    boolean change(int core, int job, long radius, boolean upwards) {
        int cluster = chip.clusterOf[core];
        if (!chip.shared[cluster] || chip.isFixed(cluster)) {
            return false;
        }
        ClockPlan clock = table.clock(cluster);
        long time = rebuild.centre;
        int stay = clock.stayAt(time);
        int level = otherLevel(cluster, clock.level(stay), upwards);
        int kind = random.nextInt(clock.isConstant() ? 4 : 10);
        boolean forwards = random.nextBoolean();
        if (kind == 0) {
            from = table.start[job];
            to = table.end[job] + (forwards ? random.nextLong(table.end[job] - from + 1) : 0);
        } else if (kind == 1) {
            from = instance.release[job];
            to = forwards ? instance.due[job] : Math.max(from + 1, time);
        } else if (kind == 2) {
            from = time - random.nextLong(radius);
            to = time + 1 + random.nextLong(radius);
        } else if (kind <= 5) {
            from = Math.max(clock.start(stay), time - instance.horizon);
            to = Math.min(clock.end(stay), from + instance.horizon);
            level = kind == 5 ? clock.level(stay + (forwards ? 1 : -1)) : level;
        } else {
            // Moves one end of the stay.
            long edge = random.nextBoolean() ? clock.start(stay) : clock.end(stay);
            long step = (long) Powers.of(2.0 * radius, random.nextDouble());
            from = forwards ? edge : edge - step;
            to = from + step;
            level = clock.levelAt(forwards ? edge - 1 : edge);
        }
        to = Math.min(to, from + instance.horizon);
        int repeats = kind <= 2 && random.nextInt(6) == 0 ? instance.count(instance.taskOf[job]) : 1;
        if (to <= from || random.nextDouble() * repeats * instance.jobs * (to - from) > USUAL_SIZE * instance.horizon) {
            return false;
        }
        for (int repeat = 0; repeat < repeats; repeat++) {
            long shift = repeat * (instance.horizon / repeats);
            set(cluster, from + shift, to + shift, level);
        }
        to = repeats > 1 ? from + instance.horizon : to;
        rebuild.centre = to - from >= instance.horizon ? instance.horizon / 2 : (from + to) / 2;
        rebuild.reach = random.nextInt(3) == 0 && repeats == 1 ? (to - from) / 2 : Track.NEVER;
        return true;
    }

    /** Gives every shared clock, between two times, the levels that it has so much later. */
    void copy(long start, long end, long shift) {
        for (int cluster = 0; cluster < chip.clusters; cluster++) {
            ClockPlan model = table.clock(cluster);
            for (long time = start; time < end && !model.isConstant(); ) {
                int stay = model.stayAt(time + shift);
                long until = Math.min(end, model.end(stay) - shift);
                set(cluster, time, until, model.level(stay));
                time = until;
            }
        }
    }

    private void set(int cluster, long start, long end, int level) {
        table.setClock(cluster, table.clock(cluster).with(start, end, level));
        table.effort += table.clock(cluster).changes() / 4;
        rebuild.noteClockChange(cluster, start);
        rebuild.noteClockChange(cluster, end);
        for (int core = chip.firstCore[cluster]; core < chip.firstCore[cluster + 1]; core++) {
            Track track = table.cores[core];
            for (int position = track.after(start - 1), seen = 0;
                    seen < track.size() && track.start(position) <= end;
                    position++, seen++) {
                rebuild.take(track.piece(position).job());
            }
        }
    }
}
