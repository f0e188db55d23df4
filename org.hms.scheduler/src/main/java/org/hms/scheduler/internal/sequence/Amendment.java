package org.hms.scheduler.internal.sequence;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.BothCores;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.model.Slice;
import org.jspecify.annotations.Nullable;

/**
 * Makes an earlier table valid with few changes. Jobs that still have their work and keep their rules stay. The others are topped up
 * where they are, or booked anew. Annealing then lowers the energy, with a price on every job that differs from the earlier table.
 */
public final class Amendment {
    /** A job is changed only to save this part of an average job's energy. Changing one job in twenty then saves at least 0.5%. */
    private static final double PRICE = 0.1;

    /** The annealing's steps for each job that had to change, and the least and most in all. */
    private static final long EFFORT_PER_CHANGE = 100_000;

    private static final long LEAST_EFFORT = 1_000_000;
    private static final long MOST_EFFORT = 12_000_000;
    private static final long REPAIR_EFFORT = 12_000_000;

    /** The first and the last temperature, as parts of that price. */
    private static final double HOT = 0.3;

    private static final double COLD = 0.01;

    private Amendment() {}

    /** Takes slices that lie in their jobs' windows and do not overlap. Empty if no valid table was found near them. */
    public static Optional<List<Slice>> of(SearchSpace space, List<Slice> slices, Budget budget) {
        Instance instance = space.instance();
        @Nullable Booking[] earlier = new Booking[instance.jobs];
        Timetable table = Adoption.of(space, slices, booking -> {
                    earlier[booking.job()] = booking;
                    return booking.lacking(instance) <= 0;
                })
                .orElse(null);
        if (table == null) {
            return Optional.empty();
        }
        TopUp topUp = new TopUp(space, table);
        for (int job = 0; job < instance.jobs; job++) {
            budget.check();
            Booking old = earlier[job];
            if (old != null && table.booking(job) == null && old.lacking(instance) > 0 && isFree(table, old)) {
                topUp.of(old).ifPresent(table::book);
            }
        }
        table.keep();
        int[] levels = IntStream.range(0, instance.chip.clusters)
                .map(cluster -> table.clock(cluster).levelAt(0))
                .toArray();
        new Construction(space, levels, false).complete(table, budget);
        if (!new Repair(space, table, 0).run(REPAIR_EFFORT, budget)) {
            return Optional.empty();
        }
        Timetable.Snapshot valid = table.snapshot();
        double price = PRICE
                        * Math.abs(instance.joules(valid.energy()))
                        / instance.system.tick().toDouble()
                        / instance.jobs
                + Double.MIN_NORMAL / COLD;
        return BothCores.run(side -> {
                    Timetable own = Timetable.of(instance, valid);
                    Baseline baseline = new Baseline(own, earlier, price);
                    long effort = Math.max(LEAST_EFFORT, Math.min(MOST_EFFORT, EFFORT_PER_CHANGE * baseline.changes()));
                    Timetable.Snapshot best = new Annealing(space, own, price, side, baseline)
                            .run(effort, HOT * price * (1 + side), COLD * price, budget)
                            .orElseThrow();
                    return Map.entry(
                            best,
                            best.energy()
                                    + price * new Baseline(Timetable.of(instance, best), earlier, price).changes());
                })
                .stream()
                .min(Map.Entry.comparingByValue())
                .map(best -> space.slices(best.getKey()));
    }

    /** Another job may have been topped up into its time. */
    private static boolean isFree(Timetable table, Booking booking) {
        return Arrays.stream(booking.pieces())
                .allMatch(piece ->
                        table.cores[piece.core()].start(table.cores[piece.core()].after(piece.start())) >= piece.end());
    }
}
