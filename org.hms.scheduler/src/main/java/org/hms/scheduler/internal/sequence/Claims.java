package org.hms.scheduler.internal.sequence;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.hms.scheduler.internal.instance.Chip;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.internal.instance.Precedences;
import org.hms.scheduler.internal.instance.Threat;
import org.jspecify.annotations.Nullable;

/**
 * Gives a job a stretch of time on a core, whoever has it. The jobs that lose time keep the rest of theirs, and are noted as short of work.
 * Every booking keeps its rules meanwhile, except that it may lack work and may not allow for a switch.
 */
final class Claims {
    /** The jobs that have lost time, the latest last. */
    final Deque<Integer> shortened = new ArrayDeque<>();

    private final Timetable table;
    private final Instance instance;
    private final Chip chip;
    private final Fitter fitter;

    Claims(SearchSpace space, Timetable table) {
        this.table = table;
        instance = table.instance;
        chip = instance.chip;
        fitter = space.fitter(table);
    }

    /** The job's booking with one more piece, which replaces what the job itself had at that time. Null if no piece outlasts its overhead. */
    @Nullable
    Booking with(Piece added) {
        Booking own = table.booking(added.job());
        List<Piece> pieces = own == null ? new ArrayList<>() : without(own, added.start(), added.end());
        int at = (int)
                pieces.stream().filter(piece -> piece.start() < added.start()).count();
        pieces.add(at, added);
        Route route = own != null ? own.route() : Route.on(added.core(), added.level(), Route.Freedom.PAUSES);
        return useful(route, joined(pieces), threat(added.job()));
    }

    /** The interrupts that the job has to allow for. */
    Threat threat(int job) {
        Booking kept = table.keptBooking(job);
        return Objects.requireNonNullElse(
                table.threat(instance.taskOf[job]), kept != null ? kept.threat() : instance.demandOf(job).everyThreat);
    }

    /** Books a job just so, and shortens the jobs that are in its way. Returns whether all rules hold. If not, undo it. */
    boolean book(Booking booking) {
        int job = booking.job();
        table.remove(job);
        for (Piece piece : booking.pieces()) {
            Track track = table.cores[piece.core()];
            for (int next = track.after(piece.start());
                    track.start(next) < piece.end();
                    next = track.after(piece.start())) {
                long shift = track.start(next) - track.piece(next).start();
                if (!shorten(
                        track.piece(next).job(),
                        Math.max(piece.start(), track.start(next)) - shift,
                        Math.min(piece.end(), track.end(next)) - shift)) {
                    return false;
                }
            }
        }
        for (Precedences.Edge edge : instance.precedences.outOf[job]) {
            if (!shorten(edge.later(), -Track.NEVER, booking.end() + edge.shift())) {
                return false;
            }
        }
        for (Precedences.Edge edge : instance.precedences.into[job]) {
            if (!shorten(edge.earlier(), booking.start() - edge.shift(), Track.NEVER)) {
                return false;
            }
        }
        return bookIfAdmitted(booking);
    }

    /** Sets a shared clock between two times of one pass. The jobs keep their times, and may lose work to the switches. Returns whether all rules hold. */
    boolean setClock(int cluster, long from, long to, int level) {
        Map<Integer, Booking> concerned = new TreeMap<>();
        for (int core = chip.firstCore[cluster]; core < chip.firstCore[cluster + 1]; core++) {
            Track track = table.cores[core];
            long settled = Math.max(to, track.start(track.after(to))) + chip.switchTicks[cluster];
            for (int next = track.after(from); !track.isEmpty() && track.start(next) < settled; next++) {
                concerned.put(
                        track.piece(next).job(),
                        Objects.requireNonNull(table.booking(track.piece(next).job())));
            }
        }
        table.setClock(cluster, table.clock(cluster).with(from, to, level));
        List<List<Piece>> relaid = concerned.values().stream()
                .map(booking -> atClock(cluster, booking))
                .toList();
        for (List<Piece> pieces : relaid) {
            Booking old = Objects.requireNonNull(concerned.get(pieces.get(0).job()));
            if (!replace(old, pieces)) {
                return false;
            }
        }
        return true;
    }

    /** A job's pieces on a cluster, cut where its clock changes. */
    private List<Piece> atClock(int cluster, Booking booking) {
        ClockPlan clock = table.clock(cluster);
        List<Piece> pieces = new ArrayList<>();
        for (Piece piece : booking.pieces()) {
            if (chip.clusterOf[piece.core()] != cluster) {
                pieces.add(piece);
                continue;
            }
            for (long time = piece.start(); time < piece.end(); time = clock.end(clock.stayAt(time))) {
                int stay = clock.stayAt(time);
                pieces.add(new Piece(
                        piece.job(),
                        piece.core(),
                        clock.level(stay),
                        time,
                        Math.min(piece.end(), clock.end(stay)),
                        table.settling(cluster, stay, time)));
            }
        }
        return joined(pieces);
    }

    private List<Piece> joined(List<Piece> pieces) {
        for (int index = pieces.size() - 1; index > 0; index--) {
            Piece first = pieces.get(index - 1);
            Piece second = pieces.get(index);
            if (first.end() == second.start()
                    && first.core() == second.core()
                    && first.level() == second.level()
                    && second.start() % instance.horizon != 0) {
                pieces.set(index - 1, during(first, first.start(), second.end()));
                pieces.remove(index);
            }
        }
        return pieces;
    }

    private boolean shorten(int job, long from, long to) {
        Booking booking = table.booking(job);
        return booking == null
                || booking.end() <= from
                || booking.start() >= to
                || replace(booking, without(booking, from, to));
    }

    private boolean replace(Booking booking, List<Piece> pieces) {
        table.remove(booking.job());
        shortened.remove(booking.job());
        shortened.add(booking.job());
        Booking rest = useful(booking.route(), pieces, booking.threat());
        return rest == null || bookIfAdmitted(rest);
    }

    private boolean bookIfAdmitted(Booking booking) {
        boolean admitted = fitter.admits(booking);
        if (admitted) {
            table.book(booking);
        }
        return admitted;
    }

    private static List<Piece> without(Booking booking, long from, long to) {
        List<Piece> rest = new ArrayList<>();
        for (Piece piece : booking.pieces()) {
            if (piece.start() < from) {
                rest.add(during(piece, piece.start(), Math.min(from, piece.end())));
            }
            if (piece.end() > to) {
                rest.add(during(piece, Math.max(to, piece.start()), piece.end()));
            }
        }
        return rest;
    }

    /** Without the pieces that are shorter than their overheads. */
    private @Nullable Booking useful(Route route, List<Piece> pieces, Threat threat) {
        while (!pieces.isEmpty()) {
            table.effort += 1 + pieces.size() / 2;
            Booking booking = Booking.of(instance, route, pieces, threat);
            int index = 0;
            while (index < pieces.size() && booking.usefulSubticks(chip, index) >= 0) {
                index++;
            }
            if (index == pieces.size()) {
                return booking;
            }
            pieces.remove(index);
        }
        return null;
    }

    private static Piece during(Piece piece, long start, long end) {
        return new Piece(piece.job(), piece.core(), piece.level(), start, end, piece.settling());
    }
}
