package org.hms.scheduler.internal.lp;

import java.util.Arrays;
import org.hms.scheduler.model.Monitor;

/**
 * Minimises a feasible, bounded {@link LinearProgram} whose unit costs are near 1, by Mehrotra's predictor-corrector method
 * ("On the implementation of a primal-dual interior point method", 1992) with Gondzio's correctors.
 *
 * <p>The primal values x and the reduced costs z stay positive, while the residuals and the products x z fall towards 0.
 * Each of some tens of iterations factors the {@link NormalEquations} once. It departs from the textbook in one way: it
 * follows the weighted central path {@code x z = mu * size} on which it starts, so that a short job is resolved to the same
 * relative accuracy as a long one. It returns the best point that it has seen, and callers derive their own proof.
 */
public final class InteriorPoint {

    /** The usual count is 15 to 60. */
    private static final int MAX_ITERATIONS = 150;

    /** So many iterations without gain near the optimum mean that rounding has the upper hand. */
    private static final int MAX_STALLS = 6;

    /** Prices can take this many iterations to climb to a penalty. */
    private static final int MAX_DETOUR = 60;

    /** The part of the way to the boundary that a step takes, as is usual. */
    private static final double STEP_BACK = 0.98;

    /** After a shorter predictor step the second-order term is scaled down. */
    private static final double TRUSTED_STEP = 0.3;

    /** A longer step needs no corrector. */
    private static final double LONG_STEP = 0.5;

    /** Complementarity may fall to this part of the residual, and no further. */
    private static final double RESIDUAL_LEAD = 0.1;

    /** Gondzio's corrector keeps each product within this factor of its aim. */
    private static final double NEIGHBOURHOOD = 10;

    /** Mehrotra's centring parameter is kept between this, */
    private static final double LEAST_CENTRING = 1e-4;

    /** and this, so that no step is all progress or all centring. */
    private static final double MOST_CENTRING = 0.5;

    /** Each costs a solve, and a third seldom lengthens the step. */
    private static final int MOST_CORRECTIONS = 2;

    /** Under this error the Newton system is ill-conditioned, and its solution is refined. */
    private static final double NEARLY_DONE = 1e-5;

    /** Complementarity this far past the tolerance, with residuals still above it, means that accuracy is lost. */
    private static final double LOST = 1e-5;

    private final LinearProgram program;
    private final NormalEquations equations;
    private final double[] costs;
    private final int columns;
    private final double[] weight;
    private final double totalWeight;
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

    private InteriorPoint(LinearProgram program, double[] costs, double[] start) {
        this.program = program;
        this.costs = costs;
        equations = new NormalEquations(program);
        columns = program.columns;
        x = start;
        y = new double[program.rows];
        z = new double[columns];
        Arrays.setAll(z, column -> Math.max(1, costs[column]));
        weight = new double[columns];
        Arrays.setAll(weight, column -> x[column] * z[column]);
        totalWeight = Arrays.stream(weight).sum();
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
        // A penalty column starts small, which keeps its weight in line with the others.
        double[] start = new double[program.columns];
        Arrays.setAll(start, column -> program.columnSize[column] / Math.max(1, program.cost[column]));
        return solve(program, program.cost, start, tolerance, monitor);
    }

    static Solution solve(LinearProgram program, double[] costs, double[] start, double tolerance, Monitor monitor) {
        return new InteriorPoint(program, costs, start).run(tolerance, monitor);
    }

    private Solution run(double tolerance, Monitor monitor) {
        Solution best = snapshot();
        double leastError = Double.POSITIVE_INFINITY;
        int stalls = 0;
        int lastGain = 0;
        for (int iteration = 0;
                iteration < MAX_ITERATIONS && stalls < MAX_STALLS && iteration < lastGain + MAX_DETOUR;
                iteration++) {
            double mu = complementarity(0, 0);
            double residual = residuals();
            double error = Math.max(mu, residual);
            if (error < leastError) {
                stalls = error < 0.9 * leastError || error > NEARLY_DONE ? 0 : stalls + 1;
                leastError = error;
                lastGain = iteration;
                best = snapshot();
            } else if (leastError < NEARLY_DONE) {
                stalls++;
            }
            if (error < tolerance || !Double.isFinite(error) || mu < tolerance * LOST) {
                break;
            }
            step(mu, residual, monitor);
        }
        return best;
    }

    private Solution snapshot() {
        return new Solution(program, x.clone(), y.clone(), z.clone());
    }

    private void step(double mu, double residual, Monitor monitor) {
        for (int column = 0; column < columns; column++) {
            scaling[column] = x[column] / z[column];
            centring[column] = -z[column];
        }
        equations.factor(scaling, monitor);
        direction(false);
        double primal = longestStep(x, dx);
        double dual = longestStep(z, dz);
        double ratio = complementarity(primal, dual) / mu;
        double aim = mu * Math.min(MOST_CENTRING, Math.max(LEAST_CENTRING, ratio * ratio * ratio));
        // If complementarity outran a residual that only a penalty can absorb, the prices could never climb to it.
        aim = Math.max(aim, Math.min(mu, residual * (1 - primal) * RESIDUAL_LEAD));
        // After a short predictor step, the full second-order term would mislead.
        double trust = Math.min(1, Math.sqrt(primal * dual) / TRUSTED_STEP);
        for (int column = 0; column < columns; column++) {
            centring[column] = (aim * weight[column] - trust * dx[column] * dz[column]) / x[column] - z[column];
        }
        direction(mu < NEARLY_DONE);
        int corrections = 0;
        while (corrections < MOST_CORRECTIONS && recentre(aim, mu < NEARLY_DONE)) {
            corrections++;
        }
        advance(x, dx, STEP_BACK * longestStep(x, dx));
        dual = STEP_BACK * longestStep(z, dz);
        advance(y, dy, dual);
        advance(z, dz, dual);
    }

    /** Gondzio's corrector: pulls in the products that would stray on a longer step. Returns whether that helped. */
    private boolean recentre(double aim, boolean refine) {
        double primal = longestStep(x, dx);
        double dual = longestStep(z, dz);
        if (Math.min(primal, dual) > LONG_STEP) {
            return false;
        }
        double[] before = centring.clone();
        double primalWish = Math.min(1, 1.5 * primal + 0.1);
        double dualWish = Math.min(1, 1.5 * dual + 0.1);
        for (int column = 0; column < columns; column++) {
            double product = (x[column] + primalWish * dx[column]) * (z[column] + dualWish * dz[column]);
            double goal = aim * weight[column];
            double pull = Math.min(NEIGHBOURHOOD * goal, Math.max(goal / NEIGHBOURHOOD, product)) - product;
            centring[column] += Math.max(-NEIGHBOURHOOD * goal, pull) / x[column];
        }
        direction(refine);
        if (longestStep(x, dx) + longestStep(z, dz) > 1.01 * (primal + dual)) {
            return true;
        }
        System.arraycopy(before, 0, centring, 0, columns);
        direction(refine);
        return false;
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
        return sum / totalWeight;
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
        for (int round = 0; round < (refine ? 1 : 0) + (equations.size() > program.rows ? 1 : 0); round++) {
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
