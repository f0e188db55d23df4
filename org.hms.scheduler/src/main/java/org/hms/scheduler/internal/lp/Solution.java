package org.hms.scheduler.internal.lp;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.hms.scheduler.model.Monitor;

/** A floating-point primal and dual point of a {@link LinearProgram}. It proves nothing by itself. */
public final class Solution {

    /** A column with this part of its size is used, whatever its reduced cost. */
    private static final double CLEARLY_USED = 1e-3;

    /** The multiple of its reduced cost that keeps an unused column out of a preferred optimum, */
    private static final double AVERSION = 1e6;

    /** up to this, which keeps the second program well scaled. */
    private static final double MOST_AVERSION = 1e4;

    /** A column with a higher reduced cost is in no optimum, and is left out of the second program. */
    private static final double OUT = 1e-3;

    /** The second search starts this part of each size inside the boundary. */
    private static final double NUDGE = 0.05;

    /** A preferred solution may cost this part more. */
    private static final double MOST_LOSS = 1e-5;

    /** A row holds if it is off by no more than this part of its size. */
    private static final double MOST_RESIDUAL = 1e-7;

    private final LinearProgram program;
    private final double[] values;
    private final double[] duals;
    private final double[] reducedCosts;

    Solution(LinearProgram program, double[] values, double[] duals, double[] reducedCosts) {
        this.program = program;
        this.values = values;
        this.duals = duals;
        this.reducedCosts = reducedCosts;
    }

    public double value(int column) {
        return values[column];
    }

    /** How much the least cost rises with the row's right-hand side; 0 for a row that was left out. */
    public double dual(int row) {
        return row < 0 ? 0 : duals[row];
    }

    /** Whether some optimum uses the column. An interior point near the optimum uses all such columns at once. */
    public boolean isUsed(int column) {
        return values[column] / program.columnSize[column] > Math.min(reducedCosts[column], CLEARLY_USED);
    }

    /** Whether every optimum leaves the inequality without slack; false for a row that was left out. */
    public boolean isTight(int row) {
        return row >= 0 && !isUsed(program.slack[row]);
    }

    /**
     * The optimum that the preferences like best, which is a vertex if they have no ties. Each column costs its
     * preference plus a large multiple of its reduced cost, which is 0 exactly for what optima use. If that search
     * fails, this solution stands.
     */
    public Solution preferring(IntToDoubleFunction preference, double tolerance, Monitor monitor) {
        double[] costs = new double[program.columns];
        for (int column = 0; column < costs.length; column++) {
            costs[column] = preference.applyAsDouble(column)
                    + (isUsed(column) ? 0 : Math.min(MOST_AVERSION, AVERSION * reducedCosts[column]));
        }
        int[] kept = IntStream.range(0, costs.length)
                .filter(column -> isUsed(column) || reducedCosts[column] < OUT)
                .toArray();
        double[] start = Arrays.stream(kept)
                .mapToDouble(column -> values[column] + NUDGE * program.columnSize[column] / Math.max(1, costs[column]))
                .toArray();
        LinearProgram smaller = program.restricted(kept, costs);
        Solution found = InteriorPoint.solve(smaller, smaller.cost, start, tolerance, monitor);
        Solution preferred = new Solution(program, new double[costs.length], found.duals, costs);
        for (int at = 0; at < kept.length; at++) {
            preferred.values[kept[at]] = found.values[at];
            preferred.reducedCosts[kept[at]] = found.reducedCosts[at];
        }

        return preferred.cost() <= cost() + MOST_LOSS * Math.abs(cost()) && preferred.isFeasible() ? preferred : this;
    }

    /** Whether all rows hold, up to rounding. */
    public boolean isFeasible() {
        double[] left = program.residuals(values);
        return IntStream.range(0, left.length)
                .allMatch(row -> Math.abs(left[row]) <= MOST_RESIDUAL * program.rowSize[row]);
    }

    public double cost() {
        double sum = 0;
        for (int column = 0; column < program.columns; column++) {
            sum += program.cost[column] * values[column];
        }
        return sum;
    }
}
