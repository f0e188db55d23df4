package org.hms.scheduler.internal.lp;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.hms.scheduler.model.Monitor;

/**
 * Factors a symmetric quasi-definite matrix as {@code L D L'} in the given order, and solves with it (Vanderbei, "Symmetric
 * quasi-definite matrices", 1995). A pivot that has cancelled to nothing marks a dependent row, whose unknown is set to 0.
 *
 * <p>The time is in line with the sum of the squares of the columns' lengths. Most columns are short and come first; each
 * of those updates the rest of the matrix at places that are looked up once. The others are factored left-looking, and up
 * to four neighbours with the same rows make their updates in one pass (Ng and Peyton, 1993).
 */
final class SparseFactor {
    /** A pivot under this part of its terms is rounding noise. */
    private static final double CANCELLED = 1e-15;

    /** The least pivot, as a part of its terms, for a row that must not be dropped. */
    private static final double REGULARISED = 1e-12;

    /** A mask: the monitor is asked once in 1,024 columns. */
    private static final int CHECK_EVERY = 0x3ff;

    /** The places that a longer column updates would take more memory than the column saves time. */
    private static final int SHORT = 8;

    /** The columns in a full block. More would not fit a processor's registers. */
    private static final int WIDTH = 4;

    /** The matrix below its diagonal, and L after factoring. */
    final double[] lower;
    /** The diagonal, and D after factoring. */
    final double[] pivot;

    private final int size;
    private final int[] start;
    private final int[] row;
    private final boolean[] negative;
    private final boolean indefinite;
    private final double[] inversePivot;
    /** By column, the largest that its pivot has been. */
    private final double[] magnitude;

    private final double[] work;
    /** How many short columns come first. */
    private final int shortColumns;
    /** The entry that each product of two entries of a short column goes to, in the order in which they are met. */
    private final int[] target;
    /** By later column, the first of its block. */
    private final int[] blockStart;
    /** By row: a block's last column that updates it next. The others that do follow in {@link #nextWaiting}. */
    private final int[] waiting;

    private final int[] nextWaiting;
    /** By a block's last column, its entry in the row that it waits for. */
    private final int[] cursor;

    /** Takes which pivots are negative. */
    SparseFactor(FactorPattern pattern, boolean[] negative) {
        this.negative = negative;
        size = pattern.size;
        start = pattern.start;
        row = pattern.row;
        indefinite = IntStream.range(0, size).anyMatch(column -> negative[column]);
        lower = new double[row.length];
        pivot = new double[size];
        inversePivot = new double[size];
        magnitude = new double[size];
        work = new double[size];
        waiting = new int[size];
        nextWaiting = new int[size];
        cursor = new int[size];
        int leading = 0;
        while (leading < size && pattern.length(leading) <= SHORT) {
            leading++;
        }
        shortColumns = leading;
        target = targets(pattern, leading);
        blockStart = new int[size + 1];
        for (int column = leading; column <= size; column++) {
            boolean joins =
                    column > leading && pattern.leadsNext(column - 1) && column - blockStart[column - 1] < WIDTH;
            blockStart[column] = joins ? blockStart[column - 1] : column;
        }
    }

    private static int[] targets(FactorPattern pattern, int columns) {
        int count = 0;
        for (int column = 0; column < columns; column++) {
            count += pattern.length(column) * (pattern.length(column) - 1) / 2;
        }
        int[] targets = new int[count];
        int product = 0;
        for (int column = 0; column < columns; column++) {
            for (int entry = pattern.start[column]; entry < pattern.start[column + 1]; entry++) {
                int place = pattern.start[pattern.row[entry]];
                int end = pattern.start[pattern.row[entry] + 1];
                for (int below = entry + 1; below < pattern.start[column + 1]; below++) {
                    if (pattern.row[place] != pattern.row[below]) {
                        place = Arrays.binarySearch(pattern.row, place, end, pattern.row[below]);
                    }
                    targets[product++] = place++;
                }
            }
        }
        return targets;
    }

    /** Factors the matrix that {@link #lower} and {@link #pivot} hold. */
    void factor(Monitor monitor) {
        for (int column = 0; column < size; column++) {
            magnitude[column] = Math.abs(pivot[column]);
        }
        Arrays.fill(waiting, FactorPattern.NONE);
        int product = 0;
        for (int column = 0; column < size; column++) {
            if ((column & CHECK_EVERY) == 0) {
                monitor.check();
            }
            if (column < shortColumns) {
                product = eliminateShort(column, product);
            } else {
                eliminate(column);
            }
        }
    }

    /** Takes the number of the column's first product, and returns that of the next column's. */
    private int eliminateShort(int column, int firstProduct) {
        double inverse = settlePivot(column);
        int end = start[column + 1];
        int product = firstProduct;
        for (int entry = start[column]; entry < end; entry++) {
            double factor = lower[entry] * inverse;
            pivot[row[entry]] -= factor * lower[entry];
            for (int below = entry + 1; below < end; below++) {
                lower[target[product++]] -= factor * lower[below];
            }
            lower[entry] = factor;
        }
        return product;
    }

    private void eliminate(int column) {
        int end = start[column + 1];
        for (int entry = start[column]; entry < end; entry++) {
            work[row[entry]] = lower[entry];
        }
        work[column] = pivot[column];
        int last = waiting[column];
        while (last != FactorPattern.NONE) {
            int following = nextWaiting[last];
            update(column, last, cursor[last]);
            await(last, cursor[last] + 1);
            last = following;
        }
        if (blockStart[column] < column) {
            update(column, column - 1, start[column - 1]);
        }
        pivot[column] = work[column];
        double inverse = settlePivot(column);
        for (int entry = start[column]; entry < end; entry++) {
            lower[entry] = work[row[entry]] * inverse;
        }
        if (blockStart[column + 1] > column) {
            await(column, start[column]);
        }
    }

    private void await(int last, int entry) {
        if (entry < start[last + 1]) {
            cursor[last] = entry;
            nextWaiting[last] = waiting[row[entry]];
            waiting[row[entry]] = last;
        }
    }

    /** Updates the column by a block, given by its last column and that one's entry in the column's row. */
    private void update(int column, int last, int entry) {
        if (Math.abs(work[column]) > magnitude[column]) {
            magnitude[column] = Math.abs(work[column]);
        }
        int end = start[last + 1];
        int width = last - blockStart[last] + 1;
        double factor = lower[entry] * pivot[last];
        if (width == 1) {
            subtract(entry, end, factor);
            return;
        }
        // A block's columns end in the same rows, so their entries lie at fixed distances from the last column's.
        int second = start[last] - end;
        int third = width > 2 ? start[last - 1] - end : 0;
        int fourth = width > 3 ? start[last - 2] - end : 0;
        double secondFactor = lower[entry + second] * pivot[last - 1];
        double thirdFactor = width > 2 ? lower[entry + third] * pivot[last - 2] : 0;
        double fourthFactor = width > 3 ? lower[entry + fourth] * pivot[last - 3] : 0;
        for (int at = entry; at < end; at++) {
            work[row[at]] -= factor * lower[at]
                    + secondFactor * lower[at + second]
                    + thirdFactor * lower[at + third]
                    + fourthFactor * lower[at + fourth];
        }
    }

    private void subtract(int from, int to, double factor) {
        for (int entry = from; entry < to; entry++) {
            work[row[entry]] -= factor * lower[entry];
        }
    }

    /** Returns the pivot's inverse, or 0 for a dependent row. */
    private double settlePivot(int column) {
        double diagonal = pivot[column];
        double terms = Math.abs(diagonal) > magnitude[column] ? Math.abs(diagonal) : magnitude[column];
        if (indefinite && !negative[column] && diagonal < REGULARISED * terms) {
            // The row may depend on the others only while the negative pivots are left out, so it must not be dropped.
            diagonal = REGULARISED * terms;
        }
        boolean sound = (negative[column] ? -diagonal : diagonal) > CANCELLED * terms;
        pivot[column] = sound ? diagonal : 0;
        inversePivot[column] = sound ? 1 / diagonal : 0;
        return inversePivot[column];
    }

    /** Replaces a right-hand side with the solution. */
    void solve(double[] vector) {
        forward(vector);
        backward(vector);
    }

    private void forward(double[] vector) {
        for (int column = 0; column < size; column++) {
            double value = vector[column];
            for (int entry = start[column]; entry < start[column + 1]; entry++) {
                vector[row[entry]] -= lower[entry] * value;
            }
        }
    }

    private void backward(double[] vector) {
        for (int column = size - 1; column >= 0; column--) {
            double value = vector[column] * inversePivot[column];
            for (int entry = start[column + 1] - 1; entry >= start[column]; entry--) {
                value -= lower[entry] * vector[row[entry]];
            }
            vector[column] = value;
        }
    }
}
