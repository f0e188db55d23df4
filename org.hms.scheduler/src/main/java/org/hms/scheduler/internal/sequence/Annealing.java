package org.hms.scheduler.internal.sequence;

import java.util.Optional;
import java.util.SplittableRandom;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Instance;
import org.jspecify.annotations.Nullable;

/**
 * Lowers a timetable's energy by adaptive large neighbourhood search: {@link Moves} that earn their odds by what they gain, accepted as in
 * simulated annealing (Kirkpatrick and others). Every job stays booked. A small table may exceed its chains' bounds on the way, at a price that rises
 * until it is back within them. It runs for a given effort, not time, so a seed always gives the same table.
 */
final class Annealing {
    /** A piece or a change of a clock counts as this part of a job's energy, so that the smaller of equal tables wins. */
    private static final double SIZE_COST = 1e-7;

    /** The clock and the monitor are asked after so many moves. */
    private static final int MOVES_PER_CHECK = 16;

    /** The price of a chain's excess changes by this factor at each check, up to so many first temperatures a tick. */
    private static final double PRICE_STEP = 1.1;

    private static final double HIGHEST_PRICE = 100;

    /** With more jobs a table that keeps the chains' bounds does not leave them, since it seldom finds its way back. */
    private static final int MOST_JOBS_TO_EXCEED = 300;

    /** A gain counts as so many temperatures at most, so that one lucky move does not set the odds. */
    private static final double MOST_CREDIT = 50;

    private final Timetable table;
    private final Instance instance;
    private final SplittableRandom random;
    private final Moves moves;
    private final TopUp topUp;
    private final ChainWatch chains;
    private final double perPiece;

    /** Whether a move starts from any job alike, or favours the tasks with few jobs, whose jobs are the long ones. */
    private final Choices.Choice anyJob;

    /** Whether it starts from a chain that is too slow, and then whether it moves a whole task of that. */
    private final Choices.Choice fromChain;

    private final Choices.Choice wholeTask;

    private final Choices.Choice nearMove;

    /** The table to stay close to, if there is one. */
    private final @Nullable Baseline baseline;

    /** @param jobEnergy a typical job's energy, in watts times ticks */
    Annealing(SearchSpace space, Timetable table, double jobEnergy, long seed, @Nullable Baseline baseline) {
        this.baseline = baseline;
        this.table = table;
        instance = table.instance;
        random = new SplittableRandom(seed);
        moves = new Moves(space, table, random);
        anyJob = moves.choices.of(1, 1);
        fromChain = moves.choices.of(1, 1);
        wholeTask = moves.choices.of(1, 3);
        nearMove = moves.choices.of(5, 1, 2);
        chains = new ChainWatch(space, table);
        topUp = new TopUp(space, table, random);
        perPiece = SIZE_COST * jobEnergy;
    }

    private double cost() {
        return table.energy() + perPiece * table.size() + (baseline == null ? 0 : baseline.cost(table));
    }

    /** Cools from one temperature to another, in watts times ticks, and returns the best valid table that it has seen. Only a draft may end with none. */
    Optional<Timetable.Snapshot> run(long effort, double hot, double cold, Budget budget) {
        long from = table.effort;
        double cost = cost();
        double excess = chains.measureAll();
        double least = excess == 0 ? cost : Double.POSITIVE_INFINITY;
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
                price = excess > 0
                        ? Math.min(HIGHEST_PRICE * hot, price * PRICE_STEP)
                        : Math.max(lowestPrice, price / PRICE_STEP);
            }
            long before = table.effort;
            double allowed = cost + price * excess - temperature * StrictMath.log(random.nextDouble());
            double newExcess = move(excess > 0) && cost() <= allowed ? chains.measure() : Double.POSITIVE_INFINITY;
            if (!(cost() + price * newExcess <= allowed)
                    || (newExcess > 0 && excess == 0 && instance.jobs > MOST_JOBS_TO_EXCEED)) {
                table.undo();
                moves.choices.credit(0, table.effort - before);
                continue;
            }
            double gain = cost - cost() + price * (excess - newExcess);
            moves.choices.credit(Math.min(MOST_CREDIT, Math.max(0, gain) / temperature), table.effort - before);
            cost = cost();
            excess = newExcess;
            if (cost <= least && excess == 0) {
                least = cost;
                best = null;
            } else if (best == null && least < Double.POSITIVE_INFINITY) {
                best = table.snapshot();
            }
            if (baseline != null) {
                baseline.keep(table);
            }
            table.keep();
            chains.keep();
        }
        return least == Double.POSITIVE_INFINITY
                ? Optional.empty()
                : Optional.of(best != null ? best : table.snapshot());
    }

    /** Puts a changed job back, and shortens or moves those in its way; or else changes it further. */
    private boolean moveNear(Baseline near) {
        int job = near.someChanged(random);
        Booking old = near.earlier(job);
        table.effort++;
        return switch (nearMove.draw()) {
            case 0 -> old != null && topUp.restore(old);
            case 1 -> old != null && old.hasWork(instance) && moves.put(old);

            default -> moves.make(job, true, false);
        };
    }

    /** Returns whether the table is sound. */
    private boolean move(boolean exceeds) {
        if (exceeds && fromChain.holds()) {
            return moves.make(chains.culprit(random), true, wholeTask.holds());
        }
        if (baseline != null) {
            return moveNear(baseline);
        }
        int task = random.nextInt(instance.tasks());
        return moves.make(
                anyJob.holds()
                        ? random.nextInt(instance.jobs)
                        : instance.firstJob[task] + random.nextInt(instance.count(task)),
                true,
                false);
    }
}
