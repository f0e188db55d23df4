package org.hms.scheduler.lp;

import java.util.Arrays;
import org.hms.scheduler.model.Monitor;

/**
 * Mehrotra's predictor-corrector method for a feasible, bounded {@link LinearProgram} whose unit costs are near 1.
 *
 * <p>It departs from the textbook in one way: it follows the weighted central path {@code x z = mu * size}, so that a
 * short job is resolved to the same relative accuracy as a long one. It returns the best point that it has seen and
 * makes no claim about it; callers derive their own proof.
 */
public final class InteriorPoint {
    private static final int MAX_ITERATIONS = 150;
    private static final int MAX_STALLS = 6;
    private static final double STEP_BACK = 0.995;
    private static final double NEARLY_DONE = 1e-5;

    private final LinearProgram program;
    private final NormalEquations equations;
    private final double[] costs;
    private final int columns;
    private final double totalSize;
    private final double[] x;
    private final double[] y;
    private final double[] z;
    private final double[] dx;
    private final double[] dy;
    private final double[] dz;
    private final double[] scaling;
    private final double[] primalResidual;
    private final double[] dualResidual;
    private final double[] centring;
    private final double[] vector;

    private InteriorPoint(LinearProgram program, double[] costs) {
        this.program = program;
        this.costs = costs;
        equations = new NormalEquations(program);
        columns = program.columns;
        x = Arrays.copyOf(program.columnSize, columns);
        totalSize = Arrays.stream(x).sum();
        y = new double[program.rows];
        z = new double[columns];
        for (int column = 0; column < columns; column++) {
            // A penalty column starts small, which keeps the start on the central path.
            z[column] = Math.max(1, costs[column]);
            x[column] /= z[column];
        }
        dx = new double[columns];
        dy = new double[program.rows];
        dz = new double[columns];
        scaling = new double[columns];
        primalResidual = new double[program.rows];
        dualResidual = new double[columns];
        centring = new double[columns];
        vector = new double[equations.size()];
    }

    /** Iterates until complementarity and both residuals are below the relative tolerance, or stop improving. */
    public static Solution solve(LinearProgram program, double tolerance, Monitor monitor) {
        return solve(program, program.cost, tolerance, monitor);
    }

    static Solution solve(LinearProgram program, double[] costs, double tolerance, Monitor monitor) {
        return new InteriorPoint(program, costs).run(tolerance, monitor);
    }

    private Solution run(double tolerance, Monitor monitor) {
        Solution best = snapshot();
        double leastError = Double.POSITIVE_INFINITY;
        int stalls = 0;
        for (int iteration = 0; iteration < MAX_ITERATIONS && stalls < MAX_STALLS; iteration++) {
            double mu = complementarity(0, 0);
            double error = Math.max(mu, residuals());
            if (error < leastError) {
                stalls = error < 0.9 * leastError || error > NEARLY_DONE ? 0 : stalls + 1;
                leastError = error;
                best = snapshot();
            } else if (leastError < NEARLY_DONE) {
                stalls++;
            }
            if (error < tolerance || !Double.isFinite(error)) {
                break;
            }
            step(mu, monitor);
        }
        return best;
    }

    private Solution snapshot() {
        return new Solution(program, x.clone(), y.clone(), z.clone());
    }

    private void step(double mu, Monitor monitor) {
        for (int column = 0; column < columns; column++) {
            scaling[column] = x[column] / z[column];
            centring[column] = -z[column];
        }
        equations.factor(scaling, monitor);
        direction(false);
        double ratio = complementarity(longestStep(x, dx), longestStep(z, dz)) / mu;
        double aim = mu * Math.min(1, Math.max(1e-4, ratio * ratio * ratio));
        for (int column = 0; column < columns; column++) {
            centring[column] = (aim * program.columnSize[column] - dx[column] * dz[column]) / x[column] - z[column];
        }
        direction(mu < NEARLY_DONE);
        advance(x, dx, STEP_BACK * longestStep(x, dx));
        double dualStep = STEP_BACK * longestStep(z, dz);
        advance(y, dy, dualStep);
        advance(z, dz, dualStep);
    }

    private static void advance(double[] point, double[] direction, double step) {
        for (int at = 0; at < point.length; at++) {
            point[at] += step * direction[at];
        }
    }

    private static double longestStep(double[] point, double[] direction) {
        double step = 1;
        for (int at = 0; at < point.length; at++) {
            if (point[at] + step * direction[at] < 0) {
                step = -point[at] / direction[at];
            }
        }
        return step;
    }

    private double complementarity(double primalStep, double dualStep) {
        double sum = 0;
        for (int column = 0; column < columns; column++) {
            sum += (x[column] + primalStep * dx[column]) * (z[column] + dualStep * dz[column]);
        }
        return sum / totalSize;
    }

    /** Updates both residuals and returns the largest relative one. */
    private double residuals() {
        System.arraycopy(program.bound, 0, primalResidual, 0, program.rows);
        double worst = 0;
        for (int column = 0; column < columns; column++) {
            addColumn(primalResidual, column, -x[column]);
            dualResidual[column] = costs[column] - z[column] - dot(column, y);
            worst = Math.max(worst, Math.abs(dualResidual[column]) / (1 + z[column]));
        }
        for (int row = 0; row < program.rows; row++) {
            worst = Math.max(worst, Math.abs(primalResidual[row]) / program.rowSize[row]);
        }
        return worst;
    }

    /** Solves the Newton system, and once more for what rounding left of the primal residual if asked. */
    private void direction(boolean refine) {
        System.arraycopy(primalResidual, 0, vector, 0, program.rows);
        for (int column = 0; column < columns; column++) {
            double pull = dualResidual[column] - centring[column];
            int unknown = equations.unknownOf(column);
            if (unknown >= 0) {
                vector[unknown] = pull;
                dx[column] = 0;
            } else {
                dx[column] = -scaling[column] * pull;
                addColumn(vector, column, -dx[column]);
            }
            dz[column] = dualResidual[column];
        }
        Arrays.fill(dy, 0);
        correct();
        if (refine) {
            Arrays.fill(vector, 0);
            System.arraycopy(primalResidual, 0, vector, 0, program.rows);
            for (int column = 0; column < columns; column++) {
                addColumn(vector, column, -dx[column]);
            }
            correct();
        }
    }

    private void correct() {
        equations.solve(vector);
        advance(dy, vector, 1);
        for (int column = 0; column < columns; column++) {
            double change = dot(column, vector);
            int unknown = equations.unknownOf(column);
            dx[column] += unknown >= 0 ? vector[unknown] : scaling[column] * change;
            dz[column] -= change;
        }
    }

    private double dot(int column, double[] byRow) {
        double sum = 0;
        for (int entry = program.columnStart[column]; entry < program.columnStart[column + 1]; entry++) {
            sum += program.entryValue[entry] * byRow[program.entryRow[entry]];
        }
        return sum;
    }

    private void addColumn(double[] byRow, int column, double factor) {
        for (int entry = program.columnStart[column]; entry < program.columnStart[column + 1]; entry++) {
            byRow[program.entryRow[entry]] += program.entryValue[entry] * factor;
        }
    }
}
