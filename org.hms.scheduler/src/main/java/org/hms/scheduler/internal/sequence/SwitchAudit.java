package org.hms.scheduler.internal.sequence;

import java.util.Arrays;
import java.util.function.IntConsumer;
import org.hms.scheduler.internal.instance.Chip;
import org.jspecify.annotations.Nullable;

/**
 * Finds the jobs that no longer allow enough for a switch. Booking or removing a piece, or changing a shared clock's plan,
 * can make another piece the first at its frequency.
 */
final class SwitchAudit {
    private final Timetable table;
    private final Chip chip;
    private final boolean needed;

    SwitchAudit(Timetable table) {
        this.table = table;
        chip = table.instance.chip;
        needed = Arrays.stream(chip.switchTime).anyMatch(time -> time > 0);
    }

    void findAll(IntConsumer underpaid) {
        for (int job = 0; needed && job < table.instance.jobs; job++) {
            findNear(table.booking(job), underpaid);
        }
    }

    /** Looks next to every piece that has come or gone since the table was last kept. */
    void findNearChanges(IntConsumer underpaid) {
        for (int index = 0; needed && index < table.changes(); index++) {
            findNear(table.keptBooking(table.changedJob(index)), underpaid);
            findNear(table.booking(table.changedJob(index)), underpaid);
        }
    }

    private void findNear(@Nullable Booking booking, IntConsumer underpaid) {
        for (int index = 0; booking != null && index < booking.pieces().length; index++) {
            Piece piece = booking.pieces()[index];
            int cluster = chip.clusterOf[piece.core()];
            if (chip.shared[cluster]) {
                findInStay(cluster, piece.start(), underpaid);
            } else if (chip.switchTime[cluster] > 0 && !table.cores[piece.core()].isEmpty()) {
                Track track = table.cores[piece.core()];
                int first = track.after(piece.start());
                for (int position = first; position <= first + 1; position++) {
                    Piece other = track.piece(position);
                    if (other.settling() == 0
                            && other.level() != track.piece(position - 1).level()) {
                        underpaid.accept(other.job());
                    }
                }
            }
        }
    }

    /** Looks at the start of the shared clock's stay that holds the time. */
    void findInStay(int cluster, long time, IntConsumer underpaid) {
        ClockPlan clock = table.clock(cluster);
        if (clock.isConstant() || chip.switchTime[cluster] == 0) {
            return;
        }
        table.effort++;
        int stay = clock.stayAt(time);
        long first = table.firstStart(cluster, clock.start(stay));
        long until = Math.min(clock.end(stay), first + chip.ticks(chip.switchTime[cluster]));
        for (int core = chip.firstCore[cluster]; core < chip.firstCore[cluster + 1] && first < until; core++) {
            Track track = table.cores[core];
            for (int position = track.after(first); track.start(position) < until; position++) {
                if (track.piece(position).settling()
                        < chip.switchTime[cluster] - (track.start(position) - first) * chip.subticks) {
                    underpaid.accept(track.piece(position).job());
                }
            }
        }
    }
}
