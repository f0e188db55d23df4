package org.hms.scheduler.internal.rents;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.check.Plane;

/**
 * Maximises a sum of concave terms, each known by its planes, over prices of 0 or more. This is a proximal bundle method: each step goes to the
 * best prices by the planes so far, less a charge for the distance from the best known ones. That step's dual mixes each term's planes,
 * and is solved by block-coordinate Frank-Wolfe (Swoboda and Kolmogorov, 2019).
 */
final class Bundle {
    /** The sweeps over all terms in one step. */
    private static final int SWEEPS = 10;

    /** A plane that has had no weight for so many steps is dropped. */
    private static final int PATIENCE = 10;

    /** The charge for distance falls by this factor after a step that keeps half of its promise, and rises after one that loses. */
    private static final double WIDEN = 1.5;

    private static final double NARROW = 1.1;

    /** The part of a usual price by which a usual slope moves it at first. */
    private static final double FIRST_REACH = 0.4;

    /** A plane with its value at prices of 0. */
    private static final class Cut {
        final Plane plane;
        final double atZero;
        double weight;
        int lastUsed;

        Cut(Plane plane, double[] prices) {
            this.plane = plane;
            atZero = plane.value() - plane.dot(prices);
        }

        double at(double[] prices) {
            return atZero + plane.dot(prices);
        }
    }

    /** The part of the sum that a step must promise. */
    private static final double LEAST_GAIN = 1e-4;

    private final Function<double[], List<Plane>> terms;

    /** By price: a usual price over its usual ticks. */
    private final double[] scale;

    private final List<List<Cut>> cuts = new ArrayList<>();

    /** The ticks of the mixed planes, and the prices that they lead to. */
    private final double[] slope;

    private final double[] trial;
    private final double[] change;
    private double[] best;
    private double highest;
    private double reach = FIRST_REACH;
    private int steps;
    private int idleSteps;

    Bundle(Function<double[], List<Plane>> terms, double[] start, double[] scale) {
        this.terms = terms;
        this.scale = scale;
        best = start;
        slope = new double[start.length];
        trial = new double[start.length];
        change = new double[start.length];
        for (Plane plane : terms.apply(start)) {
            Cut cut = new Cut(plane, start);
            cut.weight = 1;
            cuts.add(new ArrayList<>(List.of(cut)));
            add(slope, plane, 1);
            highest += plane.value();
        }
    }

    double[] best() {
        return best;
    }

    /** Whether the last steps have gained next to nothing, and the planes promise no more. */
    boolean hasConverged() {
        return idleSteps >= PATIENCE;
    }

    double highest() {
        return highest;
    }

    /** Evaluates the terms once more. */
    void step() {
        steps++;
        IntStream.range(0, trial.length).forEach(this::follow);
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            cuts.forEach(this::shiftWeight);
        }
        List<Plane> planes = terms.apply(trial);
        double promised = 0;
        double value = 0;
        for (int term = 0; term < planes.size(); term++) {
            List<Cut> own = cuts.get(term);
            double known = Double.POSITIVE_INFINITY;
            for (Cut cut : own) {
                known = Math.min(known, cut.at(trial));
                cut.lastUsed = cut.weight > 0 ? steps : cut.lastUsed;
            }
            own.removeIf(cut -> cut.lastUsed + PATIENCE < steps);
            if (planes.get(term).value() < known - 1e-9 * Math.abs(known)) {
                own.add(new Cut(planes.get(term), trial));
                own.get(own.size() - 1).lastUsed = steps;
            }
            promised += known;
            value += planes.get(term).value();
        }
        idleSteps = promised - highest > LEAST_GAIN * Math.abs(highest) ? 0 : idleSteps + 1;
        reach *= value <= highest ? 1 / NARROW : value - highest > (promised - highest) / 2 ? WIDEN : 1;
        if (value > highest) {
            highest = value;
            best = trial.clone();
        }
    }

    private void follow(int index) {
        double price = best[index] + reach * scale[index] * slope[index];
        trial[index] = price > 0 ? price : 0;
    }

    private static void add(double[] sums, Plane plane, double times) {
        for (int at = 0; at < plane.indices().length; at++) {
            sums[plane.indices()[at]] += times * plane.ticks()[at];
        }
    }

    /** From a term's highest plane that has any to its lowest, as far as that pays. */
    private void shiftWeight(List<Cut> own) {
        if (own.size() == 1) {
            return;
        }
        Cut from = own.get(0);
        Cut to = from;
        double high = Double.NEGATIVE_INFINITY;
        double low = Double.POSITIVE_INFINITY;
        for (int at = 0; at < own.size(); at++) {
            Cut cut = own.get(at);
            double value = cut.at(trial);
            if (value < low) {
                low = value;
                to = cut;
            }
            if (cut.weight > 0 && value > high) {
                high = value;
                from = cut;
            }
        }
        if (high > low) {
            add(change, to.plane, 1);
            add(change, from.plane, -1);
            double weight =
                    Math.min(from.weight, (high - low) / (reach * (takeSquares(to.plane) + takeSquares(from.plane))));
            from.weight -= weight;
            to.weight += weight;
            move(to.plane, weight);
            move(from.plane, -weight);
        }
    }

    /** The scaled squares of the changes at the plane's prices, which it clears. */
    private double takeSquares(Plane plane) {
        double sum = 0;
        for (int index : plane.indices()) {
            sum += scale[index] * change[index] * change[index];
            change[index] = 0;
        }
        return sum;
    }

    private void move(Plane plane, double weight) {
        add(slope, plane, weight);
        for (int index : plane.indices()) {
            follow(index);
        }
    }
}
