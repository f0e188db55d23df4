package org.hms.scheduler.internal.rolling;

import java.util.function.BooleanSupplier;
import org.hms.scheduler.model.Monitor;
import org.jspecify.annotations.Nullable;
import java.util.SplittableRandom;
/** Simulated annealing (Kirkpatrick and others, 1983) of one stage. Work left undone costs more as the search cools. */
final class StageAnnealing {
    static final double HOT = Double.parseDouble(System.getProperty("hot", "3e-4"));
    static final double COLD = Double.parseDouble(System.getProperty("cold", "3e-5"));
    static final double W0 = Double.parseDouble(System.getProperty("w0", "1.5"));
    static final double W1 = Double.parseDouble(System.getProperty("w1", "3"));
    private static final int STEPS = 32;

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

    /** Leaves the best valid plan that it met, and returns whether there was one. */
    boolean run(int effort, double heat) {
        note();
        for (int step = 0; step < STEPS; step++) {
            double part = step / (STEPS - 1.0);
            sample(effort / STEPS, scale * heat * HOT * StrictMath.pow(COLD / HOT / heat, part), W0 * StrictMath.pow(W1 / W0, part));
        }
        for (int step = 0; step < STEPS && plan.lack() > 0 && plan.cost() + plan.lack() < bestCost; step++) {
            sample(effort / STEPS, scale * COLD * (1 + step), W1 * (2 + step * step));
        }
        if (best != null) {
            plan.restore(best);
        }
        return best != null;
    }

    private void sample(int count, double temperature, double weight) {
        monitor.check();
        double current = plan.cost() + weight * plan.lack();
        for (int move = 0; move < count; move++) {
            if (!moves.change()) {
                continue;
            }
            double tried = plan.cost() + weight * plan.lack();
 StageMoves.TRIED[moves.kind]++;
            double rise = (tried - current) / temperature;
            if (rise <= 0 || rise < 10 && random.nextDouble() < StrictMath.exp(-rise)) {
                plan.keep(); if (tried < current - scale * 5e-5) StageMoves.TAKEN[moves.kind]++;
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

    static final int EFFORT = Integer.getInteger("e", 3000);
    static final int MOST = Integer.getInteger("most", 50000);
    static final double PER = Double.parseDouble(System.getProperty("per", "2e6"));
    String log = "";

    boolean solve(double ideal, BooleanSupplier mayGoOn) {
        int spent = 0;
        for (int effort = EFFORT; spent < (best == null ? 4 * MOST : !mayGoOn.getAsBoolean() ? 0 : Math.min(MOST, PER * (bestCost - ideal) / scale)) ; effort = (int) (effort * GROW)) {
            run(effort, 1);
            spent += effort;
            if (Boolean.getBoolean("d")) log += String.format(" %.2f", 100 * (bestCost - ideal) / scale);
        }
        return best != null;
    }
    static final double GROW = Double.parseDouble(System.getProperty("grow", "1.3"));
}
