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

    /** Reduced costs start a little above the unit costs, since prices fall more easily than they climb. */
    private static final double FIRST_REDUCED_COST = 2;

    /** The usual count is 15 to 60. */
    private static final int MAX_ITERATIONS = 150;

    /** So many iterations without gain near the optimum mean that rounding has the upper hand. */
    private static final int MAX_STALLS = 6;

    /** Prices can take this many iterations to climb to a penalty. */
    private static final int MAX_DETOUR = 60;

    /** The part of the way to the boundary that a step takes, as is usual. */
    private static final double STEP_BACK = 0.95;

    /** After a shorter predictor step the second-order term is scaled down. */
    private static final double TRUSTED_STEP = 0.15;

    /** A longer step needs no corrector. */
    private static final double LONG_STEP = 0.2;

    /** Complementarity may fall to this part of the residual, and no further. */
    private static final double RESIDUAL_LEAD = 0.1;

    /** Gondzio's corrector keeps each product within this factor of its aim. */
    private static final double NEIGHBOURHOOD = 10;

    /** Mehrotra's centring parameter is kept between this, */
    private static final double LEAST_CENTRING = 1e-4;

    /** and this, so that no step is all progress or all centring. */
    private static final double MOST_CENTRING = 0.1;

    /** Each costs a solve, and a third seldom lengthens the step. */
    private static final int MOST_CORRECTIONS = 2;

    /** Under this error the Newton system is ill-conditioned, and its solution is refined. */
    private static final double NEARLY_DONE = 1e-5;

    /** A step that is off by less than this part of the error needs no refining. */
    private static final double ACCURATE = 0.01;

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
    /** What {@code dz + dx z / x} is to be. */
    private final double[] centring;

    private final double[] scaling;
    private final double[] primalResidual;
    private final double[] dualResidual;

    private final double[] vector;
    /** How much of the direction keeps x positive, and how much z. */
    private double primal;

    private double dual;

    private InteriorPoint(LinearProgram program, double[] costs, double[] start) {
        this.program = program;
        this.costs = costs;

        equations = new NormalEquations(program);
        columns = program.columns;
        x = start;
        y = new double[program.rows];
        z = new double[columns];
        Arrays.setAll(z, column -> Math.max(FIRST_REDUCED_COST, costs[column]));
        weight = new double[columns];
        Arrays.setAll(weight, column -> x[column] * z[column]);
        totalWeight = Arrays.stream(weight).sum();
        dx = new double[columns];
        dy = new double[program.rows];
        dz = new double[columns];
        centring = new double[columns];
        scaling = new double[columns];
        primalResidual = new double[program.rows];
        dualResidual = new double[columns];

        vector = new double[equations.size()];
    }

    /** Iterates until complementarity and both residuals are below the relative tolerance, or stop improving. */
    public static Solution solve(LinearProgram program, double tolerance, Monitor monitor) {
        // A penalty column starts small, which keeps its weight in line with the others.
        double[] start = new double[program.columns];
        Arrays.setAll(
                start, column -> program.columnSize[column] / Math.max(1, program.cost[column] / FIRST_REDUCED_COST));
        return solve(program, program.cost, start, tolerance, monitor);
    }

    static Solution solve(LinearProgram program, double[] costs, double[] start, double tolerance, Monitor monitor) {
        return new InteriorPoint(program, costs, start).run(tolerance, monitor);
    }

    private Solution run(double tolerance, Monitor monitor) {
        double[] bestX = x.clone();
        double[] bestY = y.clone();
        double[] bestZ = z.clone();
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
                System.arraycopy(x, 0, bestX, 0, columns);
                System.arraycopy(y, 0, bestY, 0, y.length);
                System.arraycopy(z, 0, bestZ, 0, columns);
            } else if (leastError < NEARLY_DONE) {
                stalls++;
            }
            if (error < tolerance || !Double.isFinite(error) || mu < tolerance * LOST) {
                break;
            }
            step(mu, residual, monitor);
        }
        return new Solution(program, bestX, bestY, bestZ);
    }

    private void step(double mu, double residual, Monitor monitor) {
        aimAtZero();
        equations.factor(scaling, monitor);
        for (int column : equations.linking) {
            scaling[column] = 0;
        }
        find();
        double ratio = complementarity(primal, dual) / mu;
        double aim = mu * Math.min(MOST_CENTRING, Math.max(LEAST_CENTRING, ratio * ratio * ratio));
        // If complementarity outran a residual that only a penalty can absorb, the prices could never climb to it.
        aim = Math.max(aim, Math.min(mu, residual * (1 - primal) * RESIDUAL_LEAD));
        // After a short predictor step, the full second-order term would mislead.
        aimAt(aim, Math.min(1, Math.sqrt(primal * dual) / TRUSTED_STEP));
        find();
        int corrections = 0;
        while (corrections < MOST_CORRECTIONS && recentre(aim)) {
            corrections++;
        }
        for (int round = 0; mu < NEARLY_DONE && round < (equations.linking.length > 0 ? 2 : 1); round++) {
            Arrays.fill(vector, 0);
            if (!correct(ACCURATE * Math.max(mu, residual))) {
                break;
            }
        }
        advance(x, dx, STEP_BACK * primal);
        advance(y, dy, STEP_BACK * dual);
        advance(z, dz, STEP_BACK * dual);
    }

    private void aimAtZero() {
        for (int column = 0; column < columns; column++) {
            scaling[column] = x[column] / z[column];
            centring[column] = -z[column];
        }
    }

    /** Takes the products to aim at, and the weight of the predictor's second-order term. */
    private void aimAt(double aim, double trust) {
        for (int column = 0; column < columns; column++) {
            centring[column] = (aim * weight[column] - trust * dx[column] * dz[column]) / x[column] - z[column];
        }
    }

    /** Gondzio's corrector: pulls in the products that would stray on a longer step. Returns whether that helped. */
    private boolean recentre(double aim) {
        if (Math.min(primal, dual) > LONG_STEP) {
            return false;
        }
        double steps = primal + dual;
        double[] before = centring.clone();
        pullIn(aim, Math.min(1, 1.5 * primal + 0.1), Math.min(1, 1.5 * dual + 0.1));
        find();
        if (primal + dual > 1.01 * steps) {
            return true;
        }
        System.arraycopy(before, 0, centring, 0, columns);
        find();
        return false;
    }

    private void pullIn(double aim, double primalWish, double dualWish) {
        for (int column = 0; column < columns; column++) {
            double product = (x[column] + primalWish * dx[column]) * (z[column] + dualWish * dz[column]);
            double least = aim * weight[column] * (1 / NEIGHBOURHOOD);
            double most = aim * weight[column] * NEIGHBOURHOOD;
            double pull = product < least
                    ? least - product
                    : product <= most ? 0 : product < 2 * most ? most - product : -most;
            centring[column] += pull / x[column];
        }
    }

    private static void advance(double[] point, double[] direction, double step) {
        for (int at = 0; at < direction.length; at++) {
            point[at] += step * direction[at];
        }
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
        program.subtractProduct(x, primalResidual);

        double worst = largestByRow(primalResidual);
        for (int column = 0; column < columns; column++) {
            dualResidual[column] = costs[column] - z[column] - program.dot(column, y);
            if (Math.abs(dualResidual[column]) > worst * (1 + z[column])) {
                worst = Math.abs(dualResidual[column]) / (1 + z[column]);
            }
        }
        return worst;
    }

    /** Relative to the rows' sizes. */
    private double largestByRow(double[] byRow) {
        double[] size = program.rowSize;
        double worst = 0;
        for (int row = 0; row < program.rows; row++) {
            if (Math.abs(byRow[row]) > worst * size[row]) {
                worst = Math.abs(byRow[row]) / size[row];
            }
        }
        return worst;
    }

    /** Solves the Newton system for the direction's centring. */
    private void find() {
        for (int column = 0; column < columns; column++) {
            dx[column] = scaling[column] * (centring[column] - dualResidual[column]);
        }
        System.arraycopy(dualResidual, 0, dz, 0, columns);
        Arrays.fill(dy, 0);
        for (int each = 0; each < equations.linking.length; each++) {
            int column = equations.linking[each];
            vector[program.rows + each] = dualResidual[column] - centring[column];
        }
        correct(0);
    }

    /** Changes a direction so that it removes the primal residual, unless it is nearly right. Returns whether it did. */
    private boolean correct(double bearable) {
        System.arraycopy(primalResidual, 0, vector, 0, program.rows);
        program.subtractProduct(dx, vector);
        if (bearable > 0 && largestByRow(vector) < bearable) {
            return false;
        }
        equations.solve(vector);

        for (int row = 0; row < program.rows; row++) {
            dy[row] += vector[row];
        }
        for (int each = 0; each < equations.linking.length; each++) {
            dx[equations.linking[each]] += vector[program.rows + each];
        }
        applyChange();
        return true;
    }

    private void applyChange() {
        int[] start = program.columnStart;
        int[] row = program.entryRow;
        double[] value = program.entryValue;
        double primalStep = 1;
        double dualStep = 1;
        for (int column = 0, entry = 0; column < columns; column++) {
            double change = 0;
            for (int end = start[column + 1]; entry < end; entry++) {
                change += value[entry] * vector[row[entry]];
            }
            dx[column] += scaling[column] * change;
            dz[column] -= change;
            if (x[column] + primalStep * dx[column] < 0) {
                primalStep = -x[column] / dx[column];
            }
            if (z[column] + dualStep * dz[column] < 0) {
                dualStep = -z[column] / dz[column];
            }
        }
        primal = primalStep;
        dual = dualStep;
    }
}
