package org.hms.scheduler.internal.sequence;

import java.util.SplittableRandom;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Instance;

/**
 * Lowers a valid timetable's energy by simulated annealing (Kirkpatrick and others) over {@link Moves}. Every table that
 * it keeps is valid. It runs for a given effort, not time, so a seed always gives the same table.
 */
final class Annealing {
    /** A piece or a change of a clock counts as this part of a job's energy, so that the smaller of equal tables wins. */
    private static final double SIZE_COST = 1e-7;

    /** The clock and the monitor are asked after so many moves. */
    private static final int MOVES_PER_CHECK = 16;

    private final Timetable table;
    private final SplittableRandom random;
    private final Moves moves;
    private final ChainWatch chains;
    private final double perPiece;

    /** @param jobEnergy a typical job's energy, in watts times ticks */
    Annealing(Groundwork groundwork, Timetable table, double jobEnergy, long seed) {
        this.table = table;
        random = new SplittableRandom(seed);
        moves = new Moves(groundwork, table, random);
        chains = new ChainWatch(groundwork, table);
        perPiece = SIZE_COST * jobEnergy;
    }

    private double cost() {
        return table.energy() + perPiece * table.size();
    }

    /** Cools from one temperature to another, in watts times ticks, and returns the best table that it has seen. */
    Timetable.Snapshot run(long effort, double hot, double cold, Budget budget) {
        Instance instance = table.instance;
        long from = table.effort;
        double cost = cost();
        double least = cost;
        // Null while the table is the best itself, which saves copying it at every step down.
        Timetable.Snapshot best = null;
        double temperature = hot;
        for (int count = 0; table.effort - from < effort; count++) {
            if (count % MOVES_PER_CHECK == 0) {
                if (budget.isSpent() || budget.isCancelled()) {
                    break;
                }
                temperature = hot * StrictMath.pow(cold / hot, (double) (table.effort - from) / effort);
            }
            // Half of the moves favour the tasks with few jobs, whose jobs are the long ones.
            int task = random.nextInt(instance.tasks());
            int job = random.nextBoolean()
                    ? random.nextInt(instance.jobs)
                    : instance.firstJob[task] + random.nextInt(instance.count(task));
            double allowed = cost - temperature * StrictMath.log(random.nextDouble());
            if (!moves.make(job, true) || cost() > allowed || chains.measure() > 0) {
                table.undo();
                continue;
            }
            cost = cost();
            if (cost <= least) {
                least = cost;
                best = null;
            } else if (best == null) {
                best = table.snapshot();
            }
            table.keep();
        }
        return best != null ? best : table.snapshot();
    }
}
