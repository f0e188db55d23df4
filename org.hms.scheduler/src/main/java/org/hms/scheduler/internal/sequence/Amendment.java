package org.hms.scheduler.internal.sequence;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import org.hms.scheduler.internal.instance.BothCores;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.model.Slice;
import org.jspecify.annotations.Nullable;

/**
 * Makes an earlier table valid with few changes. Jobs that still have their work and keep their rules stay. The others are {@link TopUp topped
 * up} or booked anew. Annealing then lowers the energy, with a price on every job that differs from the earlier table.
 */
public final class Amendment {
    /** A job is changed only to save this part of an average job's energy. */
    private static final double PRICE = 0.3;

    /** A job is topped up in the cheapest of so many ways that are drawn; of more, until one works. */
    private static final int TRIES = 40;

    private static final int MOST_TRIES = 1000;

    /** The annealing's steps for each job that had to change, and the least and most in all. */
    private static final long EFFORT_PER_CHANGE = 100_000;

    private static final long LEAST_EFFORT = 1_000_000;
    private static final long MOST_EFFORT = 6_000_000;
    private static final long REPAIR_EFFORT = 12_000_000;

    /** A repair first counts each job that differs as this part of one that is left out, and then as nothing. */
    private static final double DRIFT = 0.03;

    /** The first and the last temperature, as parts of that price. */
    private static final double HOT = 1;

    private static final double COLD = 0.01;

    private final SearchSpace space;
    private final Instance instance;
    private final Timetable table;
    private final Baseline.Earlier earlier;
    private final Budget budget;

    /** Of a job that differs, in watts times ticks. */
    private final double price;

    private Amendment(SearchSpace space, Timetable table, Baseline.Earlier earlier, Budget budget) {
        this.space = space;
        this.table = table;
        this.earlier = earlier;
        this.budget = budget;
        instance = table.instance;
        price = PRICE
                        * Math.abs(instance.joules(table.energy()))
                        / instance.system.tick().toDouble()
                        / instance.jobs
                + Double.MIN_NORMAL / COLD;
    }

    /**
     * Takes slices that lie in their jobs' windows and do not overlap. Empty if no valid table was found near them.
     *
     * @param fixed the tasks whose jobs must stay as they are
     */
    public static Optional<List<Slice>> of(SearchSpace space, List<Slice> slices, Set<String> fixed, Budget budget) {
        @Nullable Booking[] earlier = new Booking[space.instance().jobs];
        return Adoption.of(space, slices, booking -> {
                    earlier[booking.job()] = booking;
                    return booking.lacking(space.instance()) < Double.POSITIVE_INFINITY;
                })
                .map(table -> new Amendment(space, table, new Baseline.Earlier(earlier, fixed), budget))
                .filter(Amendment::makeValid)
                .map(Amendment::anneal);
    }

    private boolean makeValid() {
        Baseline baseline = new Baseline(table, earlier, price);
        for (int job : space.byDeadline()) {
            Booking own = table.booking(job);
            if (own != null && !own.hasWork(instance) && !topUp(job, baseline)) {
                table.remove(job);
                baseline.keep(table);
                table.keep();
            }
        }

        Construction.atClocksOf(space, table).complete(table, budget);
        Baseline completed = new Baseline(table, earlier, price);
        for (int job = 0; job < instance.jobs; job++) {
            if (table.booking(job) == null && !topUp(job, completed)) {
                break;
            }
        }

        return new Repair(space, table, 0).near(earlier, DRIFT).run(REPAIR_EFFORT / 4, budget)
                || new Repair(space, table, 0).near(earlier, 0).run(REPAIR_EFFORT, budget);
    }

    /** Returns whether the job now has its work. If not, the table is as it was. */
    private boolean topUp(int job, Baseline baseline) {
        int best = -1;
        double least = Double.POSITIVE_INFINITY;
        for (int turn = 0; turn < (best < 0 ? MOST_TRIES : TRIES); turn++) {
            budget.check();
            double cost = tryTopUp(job, turn) ? table.energy() + baseline.cost(table) : least;
            best = cost < least ? turn : best;
            least = Math.min(least, cost);
            table.undo();
        }
        if (best >= 0) {
            tryTopUp(job, best);
            baseline.keep(table);
            table.keep();
        }
        return best >= 0;
    }

    /** The same turn draws the same way again. */
    private boolean tryTopUp(int job, int turn) {
        return new TopUp(space, table, new SplittableRandom((long) job * MOST_TRIES + turn)).complete(job);
    }

    private List<Slice> anneal() {
        Timetable.Snapshot valid = table.snapshot();
        return space.slices(
                Collections.min(BothCores.run(side -> anneal(valid, side)), Comparator.comparingDouble(this::cost)));
    }

    private Timetable.Snapshot anneal(Timetable.Snapshot valid, int side) {
        Timetable own = Timetable.of(instance, valid);
        Baseline baseline = new Baseline(own, earlier, price);
        long effort = Math.max(LEAST_EFFORT, Math.min(MOST_EFFORT, EFFORT_PER_CHANGE * baseline.changes()));
        return new Annealing(space, own, price, side, baseline)
                .run(effort, HOT * price * (1 + side), COLD * price, budget)
                .orElseThrow();
    }

    private double cost(Timetable.Snapshot found) {
        return found.energy() + price * new Baseline(Timetable.of(instance, found), earlier, price).changes();
    }
}
