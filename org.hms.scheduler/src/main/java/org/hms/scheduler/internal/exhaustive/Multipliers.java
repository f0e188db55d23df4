package org.hms.scheduler.internal.exhaustive;

import java.util.Arrays;
import java.util.List;
import org.hms.scheduler.model.Monitor;

/**
 * Lagrangian relaxation of what ties the automata together: tasks pay for the cores and resources that they take, and
 * clusters are paid for the cores that they offer. At any multipliers the automata's best paths add up to a lower bound.
 * The subgradient method with Polyak's step and a deflected direction (Camerini and others) raises it.
 */
final class Multipliers {
    /** The steps halve after this part of the rounds with no gain. */
    private static final int PATIENCE = 20;

    /** How much of the last direction stays in the next. */
    private static final double DEFLECTION = 0.7;

    private final Grid grid;
    private final List<Automaton<?>> automata;

    /** By tick and index. */
    double[][] values;

    Multipliers(Grid grid, List<Automaton<?>> automata) {
        this.grid = grid;
        this.automata = automata;
        values = new double[grid.ticks][grid.multipliers];
    }

    private double price() {
        double sum = automata.stream()
                .mapToDouble(automaton -> automaton.price(values))
                .sum();
        for (double[] ofTick : values) {
            sum -= Arrays.stream(ofTick, grid.firstResource, grid.multipliers).sum();
        }
        return sum;
    }

    /** Leaves the automata priced at the best multipliers, and returns their bound. Takes a cost that some table has. */
    double raise(double known, int rounds, Monitor monitor) {
        double[][] direction = new double[grid.ticks][grid.multipliers];
        double[][] best = values;
        double highest = Double.NEGATIVE_INFINITY;
        double scale = 1;
        for (int round = 0, stalled = 0; round < rounds && highest < known; round++) {
            monitor.check();
            double bound = price();
            stalled = bound > highest ? 0 : stalled + 1;
            scale /= stalled > 0 && stalled % Math.max(1, rounds / PATIENCE) == 0 ? 2 : 1;
            best = bound > highest ? values : best;
            highest = Math.max(highest, bound);
            double norm = bound < known ? turn(direction) : 0;
            if (norm == 0) {
                break;
            }
            double step = scale * (known - bound) / norm;
            values = Arrays.stream(values).map(double[]::clone).toArray(double[][]::new);
            for (int tick = 0; tick < grid.ticks; tick++) {
                for (int index = 0; index < grid.multipliers; index++) {
                    values[tick][index] = Math.max(
                            index < grid.firstResource ? Double.NEGATIVE_INFINITY : 0,
                            values[tick][index] + step * direction[tick][index]);
                }
            }
        }
        values = best;
        return price();
    }

    /** Adds the subgradient to the direction, and returns the square of its length. */
    private double turn(double[][] direction) {
        double[][] counts = new double[grid.ticks][grid.multipliers];
        automata.forEach(automaton -> automaton.count(counts));
        double norm = 0;
        for (int tick = 0; tick < grid.ticks; tick++) {
            for (int index = 0; index < grid.multipliers; index++) {
                boolean resource = index >= grid.firstResource;
                double slope = DEFLECTION * direction[tick][index] + counts[tick][index] - (resource ? 1 : 0);
                direction[tick][index] = resource && values[tick][index] == 0 ? Math.max(0, slope) : slope;
                norm += direction[tick][index] * direction[tick][index];
            }
        }
        return norm;
    }
}
