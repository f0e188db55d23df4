package org.hms.scheduler.internal.rolling;

import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import org.hms.scheduler.model.Monitor;
import org.jspecify.annotations.Nullable;

/**
 * Simulated annealing (Kirkpatrick and others, 1983) of one stage, in rounds that each start from the best plan so far. A
 * plan may leave work undone on the way, at a cost that rises as the search cools. Only valid plans are kept.
 */
final class StageAnnealing {
    /** A round's first and last temperatures, as parts of a stage's worth. */
    private static final double HOT = 3e-4;

    private static final double COLD = 3e-5;

    /** What work left undone costs at those temperatures, as a multiple of its price. */
    private static final double HOT_PENALTY = 1.5;

    private static final double COLD_PENALTY = 3;

    /** The temperatures of a round. */
    private static final int STEPS = 32;

    /** Those that it goes through even when time is short, so that a poor plan is not handed down unchanged. */
    private static final int FEWEST_STEPS = 4;

    /** A rise of more temperatures than this is taken too seldom to draw for. */
    private static final int STEEPEST = 10;

    /** The moves of the first round, which take a few milliseconds. */
    private static final int FIRST_MOVES = 3000;

    /** Each round has so many times the moves of the one before. */
    private static final double GROWTH = 1.3;

    /** A stage gets so many moves times the square of the percentage by which it is above its bound, */
    private static final int MOVES_PER_PERCENT = 14_000;

    /** but no more than these, since the bound may be out of reach. */
    private static final int MOST_MOVES = 50_000;

    /** Without a valid plan the whole table fails, so that is worth more. */
    private static final int MOST_MOVES_TO_FIT = 200_000;

    private final StagePlan plan;
    private final StageMoves moves;
    private final SplittableRandom random;
    private final Monitor monitor;
    private final double scale;
    private StagePlan.@Nullable Snapshot best;
    private double bestCost = Double.POSITIVE_INFINITY;

    StageAnnealing(StagePlan plan, StageMoves moves, double scale, SplittableRandom random, Monitor monitor) {
        this.plan = plan;
        this.moves = moves;
        this.scale = scale;
        this.random = random;
        this.monitor = monitor;
    }

    /**
     * Leaves the best valid plan that it met, and returns whether there was one.
     *
     * @param bound the stage's share of the linear program's bound
     * @param mayGoOn whether there is time to better a valid plan
     */
    boolean solve(double bound, BooleanSupplier mayGoOn) {
        int spent = 0;
        for (int effort = FIRST_MOVES; spent < allowance(bound, mayGoOn); effort = (int) (effort * GROWTH)) {
            round(effort / STEPS, mayGoOn);
            spent += effort;
        }
        return best != null;
    }

    private double allowance(double bound, BooleanSupplier mayGoOn) {
        if (best == null) {
            return MOST_MOVES_TO_FIT;
        }
        double percent = Math.max(0, 100 * (bestCost - bound) / scale);
        return mayGoOn.getAsBoolean() ? Math.min(MOST_MOVES, MOVES_PER_PERCENT * percent * percent) : 0;
    }

    private void round(int movesPerStep, BooleanSupplier mayGoOn) {
        note();
        for (int step = 0; step < STEPS && (step < FEWEST_STEPS || best == null || mayGoOn.getAsBoolean()); step++) {
            double part = step / (STEPS - 1.0);
            sample(
                    movesPerStep,
                    HOT * StrictMath.pow(COLD / HOT, part),
                    HOT_PENALTY * StrictMath.pow(COLD_PENALTY / HOT_PENALTY, part));
        }
        // A promising plan that still lacks time is pushed to fit.
        for (int step = 0; step < STEPS && plan.lack() > 0 && plan.cost() + plan.lack() < bestCost; step++) {
            sample(movesPerStep, COLD * (1 + step), COLD_PENALTY * (2 + step * step));
        }
        if (best != null) {
            plan.restore(best);
        }
    }

    private void sample(int count, double temperature, double penalty) {
        monitor.check();
        double current = plan.cost() + penalty * plan.lack();
        for (int move = 0; move < count; move++) {
            if (!moves.change()) {
                continue;
            }
            double tried = plan.cost() + penalty * plan.lack();
            double rise = (tried - current) / (scale * temperature);
            if (rise <= 0 || (rise < STEEPEST && random.nextDouble() < StrictMath.exp(-rise))) {
                plan.keep();
                current = tried;
                note();
            } else {
                plan.undo();
            }
        }
    }

    private void note() {
        if (plan.cost() < bestCost && plan.lack() == 0) {
            bestCost = plan.cost();
            best = plan.snapshot();
        }
    }
}
