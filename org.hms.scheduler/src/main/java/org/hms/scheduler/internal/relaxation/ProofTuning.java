package org.hms.scheduler.internal.relaxation;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.ObjDoubleConsumer;
import org.hms.scheduler.internal.check.BoundCheck;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.model.Proof;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/**
 * Makes a proof count switches and migrations. The linear program knows neither, so its prices leave a job that mixes two
 * settings indifferent between them, and the bound then avoids the change. This is a coordinate search on the checked bound:
 * it picks the clock to follow, and then for each of the densest tasks a price for the window and a new one for the work.
 */
public final class ProofTuning {
    /** Only a job that works through its whole window is held to two settings, and few tasks are so dense. */
    private static final int MOST_TASKS = 4;

    /** The halvings in search of the highest price for a window. */
    private static final int HALVINGS = 5;

    /** The first and the least change of a price for work, as parts of it. */
    private static final double FIRST_STEP = 0.02;

    private static final double LEAST_STEP = 0.002;

    /** Bounds closer than this part count as equal. */
    private static final double NOISE = 1e-7;

    private static final MathContext DIGITS = new MathContext(9);

    private record Tried(Proof proof, double bound) {}

    private final Specification system;
    private final Budget budget;
    private final ObjDoubleConsumer<Proof> better;
    private Tried best;
    private int checksLeft;

    /** @param better hears of each proof that gives a higher bound than all before */
    public ProofTuning(
            Specification system,
            Proof proof,
            double bound,
            int checks,
            Budget budget,
            ObjDoubleConsumer<Proof> better) {
        this.system = system;
        this.budget = budget;
        this.better = better;
        best = new Tried(proof, bound);
        checksLeft = checks;
    }

    public void run() {
        Proof first = best.proof;
        Tried current = BoundCheck.clocks(system).stream()
                .filter(name -> system.platform()
                                .cluster(name)
                                .orElseThrow()
                                .switchTime()
                                .signum()
                        > 0)
                .takeWhile(name -> mayGoOn())
                .map(name -> check(new Proof(first.wholeTicks(), first.prices(), name)))
                .max(Comparator.comparingDouble(Tried::bound))
                .orElse(best);

        for (Task task : system.tasks().stream()
                .filter(task -> task.kind() != Task.Kind.SPORADIC)
                .sorted(Comparator.comparing(Task::density).reversed())
                .limit(MOST_TASKS)
                .toList()) {
            current = tune(current, task);
        }
    }

    private Tried tune(Tried start, Task task) {
        DoublePredicate affords = part -> mayGoOn() && !isHigher(start, check(changed(start.proof, task, 0, part)));
        if (!affords.test(Math.scalb(1.0, -HALVINGS))) {
            return start;
        }
        double window = 0;
        for (int halving = 1; halving <= HALVINGS; halving++) {
            double more = window + Math.scalb(1.0, -halving);
            window = affords.test(more) ? more : window;
        }
        Tried current = start;
        double change = 0;
        boolean growing = true;
        for (double step = FIRST_STEP; Math.abs(step) >= LEAST_STEP && mayGoOn(); ) {
            Tried tried = check(changed(start.proof, task, change + step, window));
            if (isHigher(tried, current)) {
                current = tried;
                change += step;
                step *= growing ? 2 : 1;
            } else {
                growing &= change == 0 && step > 0;
                step = growing ? -step : -step / 2;
            }
        }
        return current;
    }

    /**
     * A task's prices with that for work changed by a part, and a part of its pay for a second of its window charged for the
     * window. What the job can pay rises and falls with its price.
     */
    private static Proof changed(Proof proof, Task task, double change, double windowPart) {
        double density = task.density().toDouble();
        List<Proof.Price> prices = new ArrayList<>();
        for (Proof.Price price : proof.prices()) {
            if (price.task().equals(task.name())) {
                double more = Math.max(-1, change) * price.work();
                double window = windowPart * price.work() * density;
                prices.add(new Proof.Price(
                        price.task(),
                        price.job(),
                        rounded(price.work() + more),
                        rounded(price.dispatch() - window + Math.min(0, more)),
                        rounded(window + more * density)));
            } else {
                prices.add(price);
            }
        }
        return new Proof(proof.wholeTicks(), prices, proof.clock());
    }

    private static double rounded(double price) {
        return new BigDecimal(Math.max(0, price), DIGITS).doubleValue();
    }

    private boolean mayGoOn() {
        return checksLeft > 0 && !budget.isSpent();
    }

    private static boolean isHigher(Tried tried, Tried other) {
        return tried.bound > other.bound + NOISE * Math.abs(other.bound);
    }

    private Tried check(Proof proof) {
        checksLeft--;
        Tried tried = new Tried(proof, BoundCheck.bound(system, proof, budget));
        if (isHigher(tried, best)) {
            best = tried;
            better.accept(proof, tried.bound);
        }
        return tried;
    }
}
