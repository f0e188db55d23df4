package org.hms.scheduler.internal.sequence;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hms.scheduler.internal.instance.Chip;
import org.hms.scheduler.internal.instance.Instance;

/** Gives a job that lacks work the rest where it already runs: it lengthens pieces into free time, or runs their ends faster. */
final class TopUp {
    /** Each step uses up one piece's room. */
    private static final int MOST_STEPS = 64;

    private final Timetable table;
    private final Instance instance;
    private final Chip chip;
    private final Fitter fitter;

    TopUp(SearchSpace space, Timetable table) {
        this.table = table;
        instance = table.instance;
        chip = instance.chip;
        fitter = space.fitter(table);
    }

    /** Takes a booking in free time, and takes the step that costs least for its work until it has enough. */
    Optional<Booking> of(Booking lacking) {
        Booking booking = lacking;
        for (int step = 0; step < MOST_STEPS && booking.lacking(instance) > 0; step++) {
            Booking from = booking;
            double lack = from.lacking(instance);
            Optional<Booking> best = IntStream.range(0, from.pieces().length)
                    .boxed()
                    .flatMap(index -> steps(from, index, lack))
                    .filter(other -> other.lacking(instance) < lack && fitter.admits(other))
                    .min(Comparator.comparingDouble(
                            other -> (other.energy() - from.energy()) / (lack - Math.max(0, other.lacking(instance)))));
            if (best.isEmpty()) {
                return Optional.empty();
            }
            booking = best.get();
        }
        return Optional.of(booking).filter(done -> done.lacking(instance) <= 0);
    }

    private Stream<Booking> steps(Booking booking, int index, double lack) {
        Piece[] pieces = booking.pieces();
        Piece piece = pieces[index];
        int cluster = chip.clusterOf[piece.core()];
        long[] rate = instance.demandOf(piece.job()).rate[cluster];
        Track track = table.cores[piece.core()];
        int next = track.after(piece.start());
        fitter.select(piece.job());
        long wanted = ticks(lack, rate[piece.level()]);
        long passEnd = table.endOfPass(piece.start());
        long until = Math.min(
                Math.min(track.start(next), passEnd),
                index + 1 < pieces.length ? pieces[index + 1].start() : fitter.latestEnd);
        long from = Math.max(
                Math.max(track.end(next - 1), passEnd - instance.horizon),
                index > 0 ? pieces[index - 1].end() : fitter.earliestStart);
        List<List<Piece>> changes = new ArrayList<>();
        changes.add(List.of(during(
                piece, piece.level(), piece.start(), Math.max(piece.end(), Math.min(until, piece.end() + wanted)))));
        changes.add(List.of(during(
                piece, piece.level(), Math.min(piece.start(), Math.max(from, piece.start() - wanted)), piece.end())));
        if (!chip.shared[cluster] && chip.switchTime[cluster] == 0 && piece.level() < chip.top(cluster)) {
            long split =
                    Math.max(piece.start(), piece.end() - ticks(lack, rate[piece.level() + 1] - rate[piece.level()]));
            Piece faster = during(piece, piece.level() + 1, split, piece.end());
            changes.add(
                    split == piece.start()
                            ? List.of(faster)
                            : List.of(during(piece, piece.level(), piece.start(), split), faster));
        }
        return changes.stream().map(change -> {
            List<Piece> all = new ArrayList<>(List.of(pieces));
            all.remove(index);
            all.addAll(index, change);
            return Booking.of(instance, booking.route(), all, booking.threat());
        });
    }

    private long ticks(double work, long perSubtick) {
        return (long) Math.min(instance.horizon, Math.ceil(work / Math.max(1, perSubtick) / chip.subticks));
    }

    private static Piece during(Piece piece, int level, long start, long end) {
        return new Piece(piece.job(), piece.core(), level, start, end, piece.settling());
    }
}
