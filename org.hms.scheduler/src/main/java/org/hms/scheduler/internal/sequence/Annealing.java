package org.hms.scheduler.internal.sequence;

import java.util.SplittableRandom;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Instance;
import org.jspecify.annotations.Nullable;

/**
 * Lowers a valid timetable's energy by simulated annealing (Kirkpatrick and others) over {@link Moves}. Every job stays
 * booked. A small table may exceed its chains' bounds on the way, at a price that rises until it is back within them.
 * It runs for a given effort, not time, so a seed always gives the same table.
 */
final class Annealing {
    /** A piece or a change of a clock counts as this part of a job's energy, so that the smaller of equal tables wins. */
    private static final double SIZE_COST = 1e-7;

    /** The clock and the monitor are asked after so many moves. */
    private static final int MOVES_PER_CHECK = 16;

    /** The price of a chain's excess changes by this factor at each check. */
    private static final double PRICE_STEP = 1.02;

    /** With more jobs a table seldom finds its way back within the chains' bounds. */
    private static final int MOST_JOBS_TO_EXCEED = 300;

    private final Timetable table;
    private final SplittableRandom random;
    private final Moves moves;
    private final ChainWatch chains;
    private final double perPiece;

    /** The table to stay close to, if there is one. */
    private final @Nullable Baseline baseline;

    /** @param jobEnergy a typical job's energy, in watts times ticks */
    Annealing(SearchSpace space, Timetable table, double jobEnergy, long seed, @Nullable Baseline baseline) {
        this.baseline = baseline;
        this.table = table;
        random = new SplittableRandom(seed);
        moves = new Moves(space, table, random);
        chains = new ChainWatch(space, table);
        perPiece = SIZE_COST * jobEnergy;
    }

    private double cost() {
        return table.energy() + perPiece * table.size() + (baseline == null ? 0 : baseline.cost(table));
    }

    /** Cools from one temperature to another, in watts times ticks, and returns the best valid table that it has seen. */
    Timetable.Snapshot run(long effort, double hot, double cold, Budget budget) {
        Instance instance = table.instance;
        long from = table.effort;
        double cost = cost();
        double least = cost;
        double excess = 0;
        double lowestPrice = hot / instance.horizon;
        double price = lowestPrice * instance.jobs;
        // Null while the table is the best itself, which saves copying it at every step down.
        Timetable.Snapshot best = null;
        double temperature = hot;
        for (int count = 0; table.effort - from < effort; count++) {
            if (count % MOVES_PER_CHECK == 0) {
                if (budget.isSpent() || budget.isCancelled()) {
                    break;
                }
                temperature = hot * StrictMath.pow(cold / hot, (double) (table.effort - from) / effort);
                price = excess > 0 ? Math.min(hot, price * PRICE_STEP) : Math.max(lowestPrice, price / PRICE_STEP);
            }
            // Half of the moves favour the tasks with few jobs, whose jobs are the long ones.
            int task = random.nextInt(instance.tasks());
            int job = random.nextBoolean()
                    ? random.nextInt(instance.jobs)
                    : instance.firstJob[task] + random.nextInt(instance.count(task));
            job = baseline == null ? job : baseline.someChanged(random);
            double allowed = cost + price * excess - temperature * StrictMath.log(random.nextDouble());
            double newExcess = (baseline != null && random.nextInt(4) == 0
                                    ? baseline.restore(job, table, moves)
                                    : moves.make(job, true, false))
                            && cost() <= allowed
                    ? chains.measure()
                    : Double.POSITIVE_INFINITY;
            if (!(cost() + price * newExcess <= allowed) || (newExcess > 0 && instance.jobs > MOST_JOBS_TO_EXCEED)) {
                table.undo();
                continue;
            }
            cost = cost();
            excess = newExcess;
            if (cost <= least && excess == 0) {
                least = cost;
                best = null;
            } else if (best == null) {
                best = table.snapshot();
            }
            if (baseline != null) {
                baseline.keep(table);
            }
            table.keep();
            chains.keep();
        }
        return best != null ? best : table.snapshot();
    }
}
