package org.hms.scheduler.internal.sequence;

import java.util.List;
import org.hms.scheduler.internal.instance.Chip;
import org.hms.scheduler.internal.instance.Demand;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.internal.instance.Threat;

/**
 * A job's pieces in order of time, with the route that led to them.
 *
 * @param threat the interrupts that it allows for, as all the task's jobs must
 * @param energy in watts times ticks above idle
 */
record Booking(Route route, Piece[] pieces, Threat threat, double energy) {
    /** What a job's reserve counts for, so that the table stays good when jobs take a little longer than is typical. */
    private static final double RESERVE_WEIGHT = 1e-3;

    static Booking of(Instance instance, Route route, List<Piece> laid, Threat threat) {
        Chip chip = instance.chip;
        Piece[] pieces = laid.toArray(new Piece[laid.size()]);
        Demand demand = instance.demandOf(pieces[0].job());
        double left = demand.typical * demand.work;
        double energy = 0;
        for (int index = 0; index < pieces.length; index++) {
            Piece piece = pieces[index];
            int cluster = chip.clusterOf[piece.core()];
            double ticks = piece.end() - piece.start();
            if (left < Double.POSITIVE_INFINITY) {
                boolean moved = index > 0 && pieces[index - 1].core() != piece.core();
                boolean goesOn = index > 0 && !moved && pieces[index - 1].end() == piece.start();
                double overhead = piece.settling() + (goesOn ? 0 : chip.dispatch) + (moved ? chip.migration : 0);
                double rate = demand.rate[cluster][piece.level()];
                double busy = left > 0 ? Math.min(ticks, (overhead + left / rate) / chip.subticks) : 0;
                left = busy < ticks ? 0 : left - (ticks * chip.subticks - overhead) * rate;
                pieces[index] = new Piece(
                        piece.job(),
                        piece.core(),
                        piece.level(),
                        piece.start(),
                        piece.end(),
                        piece.settling(),
                        piece.start() + (long) Math.ceil(busy));
                ticks = busy + RESERVE_WEIGHT * (ticks - busy);
            }
            energy += ticks * demand.power[cluster][piece.level()];
        }
        return new Booking(route, pieces, threat, energy);
    }

    int job() {
        return pieces[0].job();
    }

    long start() {
        return pieces[0].start();
    }

    long end() {
        return pieces[pieces.length - 1].end();
    }
}
