package org.hms.scheduler.internal.rolling;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import org.hms.scheduler.model.Monitor;
import org.jspecify.annotations.Nullable;

/**
 * Simulated annealing (Kirkpatrick and others, 1983) of one stage, in rounds that each start from the best plan so far. A
 * plan may leave work undone on the way, at a cost that rises as the search cools. Only valid plans are kept.
 */
final class StageAnnealing {
    /**
     * How good a stage's plan is.
     *
     * @param waste how far it is above its bound, as a part of a stage's worth
     * @param fruitless the moves that have failed to better it
     */
    record Verdict(double waste, int fruitless) {}

    /** A round's first and last temperatures, as parts of a stage's worth. */
    private static final double HOT = 1.5e-4;

    private static final double COLD = 3e-5;

    /** What work left undone costs at those temperatures, as a multiple of its price. */
    private static final double HOT_PENALTY = 3;

    private static final double COLD_PENALTY = 6;

    /** The temperatures of a round. */
    private static final int STEPS = 32;

    /** Those that it goes through even when time is short, so that a poor plan is not handed down unchanged. */
    private static final int FEWEST_STEPS = 4;

    /** A rise of more temperatures than this is taken too seldom to draw for. */
    private static final int STEEPEST = 10;

    /** The moves of the first round. */
    private static final int FIRST_MOVES = 1000;

    /** Each round has so many times the moves of the one before. */
    private static final double GROWTH = 1.3;

    /** The moves that each plan to start from gets before they are compared. */
    private static final int TRIAL_MOVES = 300;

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
     * Leaves the best valid plan that it met. Returns nothing if there was none.
     *
     * @param bound the stage's share of the linear program's bound
     * @param mayGoOn whether there is time to better a valid plan
     */
    Optional<Verdict> solve(List<EarlierPlans.Start> starts, double bound, BooleanSupplier mayGoOn) {
        EarlierPlans.Start start = mostPromising(starts, mayGoOn);
        plan.restore(start.plan());
        Patience patience = new Patience(start.fruitless());
        int spent = 0;
        for (int effort = FIRST_MOVES; best != null || spent <= MOST_MOVES_TO_FIT; effort = (int) (effort * GROWTH)) {
            round(effort / STEPS, mayGoOn);
            spent += effort;
            if (best != null) {
                double waste = Math.max(0, plan.plainCost() - bound) / scale;
                if (!patience.lastsAfter(effort, bestCost / scale, waste) || !mayGoOn.getAsBoolean()) {
                    return Optional.of(new Verdict(waste, patience.fruitless()));
                }
            }
        }
        return Optional.empty();
    }

    /** Gives each start a few moves, and returns what the best one has become. Short of time, it tries only the first. */
    private EarlierPlans.Start mostPromising(List<EarlierPlans.Start> starts, BooleanSupplier mayGoOn) {
        EarlierPlans.Start chosen = starts.get(0);
        double least = Double.POSITIVE_INFINITY;
        for (EarlierPlans.Start start : mayGoOn.getAsBoolean() ? starts : List.of(chosen)) {
            plan.restore(start.plan());
            note();
            double reached = sample(TRIAL_MOVES, COLD, COLD_PENALTY);
            if (reached < least) {
                least = reached;
                chosen = new EarlierPlans.Start(plan.snapshot(), start.fruitless());
            }
        }
        return chosen;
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

    /** Returns the cost of the plan that it ends with, the penalty included. */
    private double sample(int count, double temperature, double penalty) {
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
        return current;
    }

    private void note() {
        if (plan.cost() < bestCost && plan.lack() == 0) {
            bestCost = plan.cost();
            best = plan.snapshot();
        }
    }
}
