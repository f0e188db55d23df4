package org.hms.scheduler.internal.sequence;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Comparator;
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
                double overhead = overhead(chip, pieces, index);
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

    /** The work that it lacks, with what interrupts can take; 0 or less if it has all. Endless if a piece is shorter than its overhead. */
    double lacking(Instance instance) {
        return lacking(instance, 0);
    }

    /** A rate that was rounded down may have lost almost 1, which a table from exact rates has counted on. */
    boolean hasWork(Instance instance) {
        return lacking(instance, instance.demandOf(job()).exact ? 0 : 1) <= 0;
    }

    private double lacking(Instance instance, long addedToRates) {
        Chip chip = instance.chip;
        Demand demand = instance.demandOf(job());
        BigInteger left = BigInteger.valueOf(demand.work);
        long fastest = 0;
        for (int index = 0; index < pieces.length; index++) {
            Piece piece = pieces[index];
            long useful = usefulSubticks(chip, index);
            long rate = demand.rate[chip.clusterOf[piece.core()]][piece.level()];
            if (useful < 0) {
                return Double.POSITIVE_INFINITY;
            }
            left = left.subtract(BigInteger.valueOf(useful).multiply(BigInteger.valueOf(rate + addedToRates)));
            fastest = Math.max(fastest, rate);
        }
        return left.doubleValue() + (double) threat.taken(end() - start()) * fastest;
    }

    /** Those of one piece in which the job works. */
    long usefulSubticks(Chip chip, int index) {
        return (pieces[index].end() - pieces[index].start()) * chip.subticks - overhead(chip, pieces, index);
    }

    /** In subticks. */
    private static long overhead(Chip chip, Piece[] pieces, int index) {
        boolean moved = index > 0 && pieces[index - 1].core() != pieces[index].core();
        boolean goesOn = index > 0 && !moved && pieces[index - 1].end() == pieces[index].start();
        return pieces[index].settling() + (goesOn ? 0 : chip.dispatch) + (moved ? chip.migration : 0);
    }

    /** Whether both run at the same times, cores and levels. */
    boolean runsLike(Booking other) {
        return Arrays.equals(
                pieces,
                other.pieces,
                Comparator.comparingLong(Piece::start)
                        .thenComparingLong(Piece::end)
                        .thenComparingInt(Piece::core)
                        .thenComparingInt(Piece::level));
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
