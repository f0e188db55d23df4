package org.hms.scheduler.internal.lp;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hms.scheduler.model.Monitor;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;
import org.ojalgo.optimisation.integer.IntegerStrategy;
import org.ojalgo.optimisation.integer.NodeKey;
import org.ojalgo.type.context.NumberContext;

/** Solves small programs with ojAlgo: by its simplex method, and by its branch and bound where columns are binary. */
public final class Simplex {

    /** How often the thread that waits for ojAlgo asks whether to stop. */
    private static final long POLL_MILLIS = 20;

    /** ojAlgo's branch and bound ends at this gap, far under the promised one. */
    private static final int GAP_DIGITS = 7;

    /** The best point found, and whether the search ran to its end. */
    public record Result(Solution solution, boolean optimal) {}

    static {
        // Otherwise ojAlgo writes a notice about hardware profiles to standard output.
        System.setProperty("shut.up.ojAlgo", "true");
    }

    private Simplex() {}

    /** A vertex optimum; empty if ojAlgo finds none, which proves nothing. The solution has no duals. */
    public static Optional<Solution> solve(LinearProgram program) {
        return solution(program, model(program, new BitSet()).minimise());
    }

    /** Searches until the monitor cancels, and then returns the best point so far, if any. */
    public static Optional<Result> solve(LinearProgram program, BitSet binary, Monitor stop) {
        ExpressionsBasedModel model = model(program, binary);
        model.options.integer(strategy());
        Thread watcher = new Thread(() -> watch(model.options, stop), "hms-time-limit");
        watcher.setDaemon(true);
        watcher.start();
        try {
            Optimisation.Result result = model.minimise();
            return solution(program, result)
                    .map(solution -> new Result(solution, result.getState().isOptimal()));
        } finally {
            watcher.interrupt();
        }
    }

    /** One worker, depth first and without cuts, so that every run takes the same path. */
    @SuppressWarnings("unchecked") // ojAlgo takes a generic array.
    private static IntegerStrategy strategy() {
        return IntegerStrategy.newConfigurable()
                .withParallelism(() -> 1)
                .withPriorityDefinitions(NodeKey.DEPTH_FIRST_SEARCH)
                .withGMICutConfiguration(new IntegerStrategy.GMICutConfiguration().withFractionality(0.5))
                .withGapTolerance(NumberContext.of(GAP_DIGITS, GAP_DIGITS + 2));
    }

    private static void watch(Optimisation.Options options, Monitor stop) {
        try {
            while (!stop.isCancelled()) {
                Thread.sleep(POLL_MILLIS);
            }
            options.time_abort = 0;
        } catch (InterruptedException solved) {
            Thread.currentThread().interrupt();
        }
    }

    /** Rows and continuous columns are scaled to their sizes, since ojAlgo's tolerances are absolute. */
    private static ExpressionsBasedModel model(LinearProgram program, BitSet binary) {
        ExpressionsBasedModel model = new ExpressionsBasedModel();
        BitSet slacks = new BitSet();
        Expression[] rows = new Expression[program.rows];
        for (int row = 0; row < rows.length; row++) {
            double bound = program.bound[row] / program.rowSize[row];
            rows[row] = model.addExpression("row" + row).upper(bound);
            if (program.slack[row] < 0) {
                rows[row].lower(bound);
            } else {
                slacks.set(program.slack[row]);
            }
        }
        double largest = IntStream.range(0, program.columns)
                .mapToDouble(column -> program.cost[column] == 0 ? 0 : program.columnSize[column])
                .max()
                .orElse(1);
        for (int column = 0; column < program.columns; column++) {
            Variable variable = model.addVariable().lower(0);
            if (slacks.get(column)) {
                variable.upper(0);
                continue;
            }
            if (binary.get(column)) {
                variable.binary();
            }
            if (program.cost[column] != 0) {
                variable.weight(program.cost[column] * program.columnSize[column] / largest);
            }
            for (int entry = program.columnStart[column]; entry < program.columnStart[column + 1]; entry++) {
                int row = program.entryRow[entry];
                rows[row].set(variable, program.entryValue[entry] * program.columnSize[column] / program.rowSize[row]);
            }
        }
        return model;
    }

    private static Optional<Solution> solution(LinearProgram program, Optimisation.Result result) {
        if (!result.getState().isFeasible()) {
            return Optional.empty();
        }
        double[] values = IntStream.range(0, program.columns)
                .mapToDouble(column -> Math.max(0, result.doubleValue(column)) * program.columnSize[column])
                .toArray();
        double[] unused = program.residuals(values);
        IntStream.range(0, program.rows)
                .filter(row -> program.slack[row] >= 0)
                .forEach(row -> values[program.slack[row]] = Math.max(0, unused[row]));
        double[] noise = new double[program.columns];
        Arrays.fill(noise, 1e-9);
        return Optional.of(new Solution(program, values, new double[program.rows], noise));
    }
}
