package org.hms.scheduler.internal.lp;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.LongStream;
import org.hms.scheduler.model.Monitor;

/**
 * Factors {@code A D A'} as {@code L D L'}, left-looking and sparse, in the order that the program gives.
 *
 * <p>A linking column would make a dense block. It stays an unknown of its own instead, with a negative pivot, which
 * makes the matrix quasi-definite (Vanderbei). The unknowns are the rows, then the linking columns. A pivot that has
 * cancelled to nothing marks a dependent row, whose unknown is set to 0.
 */
final class NormalEquations {

    /** A pivot under this part of its terms is rounding noise. */
    private static final double CANCELLED = 1e-15;

    /** The least pivot, as a part of its terms, for a row that must not be dropped. */
    private static final double REGULARISED = 1e-12;

    /** A mask: the monitor is asked once in 1,024 columns. */
    private static final int CHECK_EVERY = 0x3ff;

    private final LinearProgram program;
    private final int size;
    /** By column of the program: its unknown if it is linking, otherwise -1. */
    private final int[] unknownOfColumn;

    private final int[] position;
    private final int[] start;
    private int[] index = new int[64];
    private final double[] lower;
    private final double[] pivot;
    private final double[] inversePivot;
    private final boolean[] negative;
    /** Where in {@link #lower} each product of two entries goes, in the order that {@link #assemble} meets them. */
    private final int[] target;

    private final double[] work;

    NormalEquations(LinearProgram program) {
        this.program = program;
        size = program.rows + program.linking.size();
        unknownOfColumn = new int[program.columns];
        Arrays.fill(unknownOfColumn, -1);
        double[] order = Arrays.copyOf(program.rowOrder, size);
        int unknown = program.rows;
        for (Map.Entry<Integer, Double> column : program.linking.entrySet()) {
            unknownOfColumn[column.getKey()] = unknown;
            order[unknown++] = column.getValue();
        }
        position = ranks(order);
        negative = new boolean[size];
        for (int linking = program.rows; linking < size; linking++) {
            negative[position[linking]] = true;
        }
        start = new int[size + 1];
        target = analyse();
        lower = new double[start[size]];
        pivot = new double[size];
        inversePivot = new double[size];
        work = new double[size];
    }

    int size() {
        return size;
    }

    int unknownOf(int column) {
        return unknownOfColumn[column];
    }

    /** Each key's place in a stable sort. */
    private static int[] ranks(double[] keys) {
        double[] sorted = keys.clone();
        Arrays.sort(sorted);
        int[] taken = new int[keys.length];
        int[] ranks = new int[keys.length];
        for (int item = 0; item < keys.length; item++) {
            int low = 0;
            int high = keys.length;
            while (low < high) {
                int middle = (low + high) >>> 1;
                if (sorted[middle] < keys[item]) {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            ranks[item] = low + taken[low]++;
        }
        return ranks;
    }

    /** The places below the diagonal that the columns fill, as the smaller position times 2^32 plus the larger. */
    private long[] pairs() {
        LongStream.Builder pairs = LongStream.builder();
        for (int column = 0; column < program.columns; column++) {
            for (int entry = program.columnStart[column]; entry < program.columnStart[column + 1]; entry++) {
                int own = position[program.entryRow[entry]];
                if (unknownOfColumn[column] >= 0) {
                    pairs.add(pair(own, position[unknownOfColumn[column]]));
                    continue;
                }
                for (int other = program.columnStart[column]; other < entry; other++) {
                    pairs.add(pair(own, position[program.entryRow[other]]));
                }
            }
        }
        return pairs.build().toArray();
    }

    private static long pair(int first, int second) {
        return (long) Math.min(first, second) << Integer.SIZE | Math.max(first, second);
    }

    /** Finds the pattern of L: a column holds its own entries and those of its children in the elimination tree. */
    private int[] analyse() {
        long[] pairs = pairs();
        int[] firstPair = filled(size);
        int[] nextPair = new int[pairs.length];
        for (int pair = 0; pair < pairs.length; pair++) {
            int column = (int) (pairs[pair] >>> Integer.SIZE);
            nextPair[pair] = firstPair[column];
            firstPair[column] = pair;
        }
        int[] firstChild = filled(size);
        int[] sibling = new int[size];
        int[] seen = filled(size);
        int[] places = new int[pairs.length];
        int count = 0;
        for (int column = 0; column < size; column++) {
            seen[column] = column;
            for (int pair = firstPair[column]; pair >= 0; pair = nextPair[pair]) {
                count = include((int) pairs[pair], column, seen, count);
            }
            for (int child = firstChild[column]; child >= 0; child = sibling[child]) {
                for (int at = start[child]; at < start[child + 1]; at++) {
                    count = include(index[at], column, seen, count);
                }
            }
            start[column + 1] = count;
            Arrays.sort(index, start[column], count);
            for (int pair = firstPair[column]; pair >= 0; pair = nextPair[pair]) {
                places[pair] = Arrays.binarySearch(index, start[column], count, (int) pairs[pair]);
            }
            if (count > start[column]) {
                int parent = index[start[column]];
                sibling[column] = firstChild[parent];
                firstChild[parent] = column;
            }
        }
        return places;
    }

    private int include(int row, int column, int[] seen, int count) {
        if (seen[row] == column) {
            return count;
        }
        seen[row] = column;
        if (count == index.length) {
            index = Arrays.copyOf(index, count + count / 2);
        }
        index[count] = row;
        return count + 1;
    }

    private static int[] filled(int length) {
        int[] array = new int[length];
        Arrays.fill(array, -1);
        return array;
    }

    private void assemble(double[] scaling) {
        Arrays.fill(lower, 0);
        Arrays.fill(pivot, 0);
        int[] columnStart = program.columnStart;
        double[] value = program.entryValue;
        int pair = 0;
        for (int column = 0; column < program.columns; column++) {
            int from = columnStart[column];
            int to = columnStart[column + 1];
            if (unknownOfColumn[column] >= 0) {
                pivot[position[unknownOfColumn[column]]] = -1 / scaling[column];
                for (int entry = from; entry < to; entry++) {
                    lower[target[pair++]] += value[entry];
                }
                continue;
            }
            for (int entry = from; entry < to; entry++) {
                double scaled = value[entry] * scaling[column];
                pivot[position[program.entryRow[entry]]] += scaled * value[entry];
                for (int other = from; other < entry; other++) {
                    lower[target[pair++]] += scaled * value[other];
                }
            }
        }
    }

    /** Factors the matrix for the given diagonal D, one value per column. */
    void factor(double[] scaling, Monitor monitor) {
        assemble(scaling);
        // Each finished column waits in the list of the next row that it touches.
        int[] waiting = filled(size);
        int[] nextWaiting = new int[size];
        int[] cursor = new int[size];
        for (int column = 0; column < size; column++) {
            if ((column & CHECK_EVERY) == 0) {
                monitor.check();
            }
            eliminate(column, waiting, nextWaiting, cursor);
        }
    }

    private void eliminate(int column, int[] waiting, int[] nextWaiting, int[] cursor) {
        for (int at = start[column]; at < start[column + 1]; at++) {
            work[index[at]] = lower[at];
        }
        double diagonal = pivot[column];
        double magnitude = Math.abs(diagonal);
        int earlier = waiting[column];
        while (earlier >= 0) {
            int following = nextWaiting[earlier];
            int at = cursor[earlier]++;
            int end = start[earlier + 1];
            double factor = lower[at] * pivot[earlier];
            diagonal -= factor * lower[at];
            magnitude = Math.max(magnitude, Math.abs(diagonal));
            for (int below = at + 1; below < end; below++) {
                work[index[below]] -= factor * lower[below];
            }
            if (at + 1 < end) {
                nextWaiting[earlier] = waiting[index[at + 1]];
                waiting[index[at + 1]] = earlier;
            }
            earlier = following;
        }
        if (size > program.rows && !negative[column]) {
            // The row may depend on the others only while linking columns are left out, so it must not be dropped.
            diagonal = Math.max(diagonal, REGULARISED * magnitude);
        }
        boolean sound = (negative[column] ? -diagonal : diagonal) > CANCELLED * magnitude;
        pivot[column] = sound ? diagonal : 0;
        inversePivot[column] = sound ? 1 / diagonal : 0;
        for (int at = start[column]; at < start[column + 1]; at++) {
            lower[at] = work[index[at]] * inversePivot[column];
        }
        if (start[column] < start[column + 1]) {
            cursor[column] = start[column];
            nextWaiting[column] = waiting[index[start[column]]];
            waiting[index[start[column]]] = column;
        }
    }

    /** Replaces a right-hand side with the solution. */
    void solve(double[] vector) {
        for (int unknown = 0; unknown < size; unknown++) {
            work[position[unknown]] = vector[unknown];
        }
        for (int column = 0; column < size; column++) {
            double value = work[column];
            for (int at = start[column]; at < start[column + 1]; at++) {
                work[index[at]] -= lower[at] * value;
            }
        }
        for (int column = size - 1; column >= 0; column--) {
            double value = work[column] * inversePivot[column];
            for (int at = start[column]; at < start[column + 1]; at++) {
                value -= lower[at] * work[index[at]];
            }
            work[column] = value;
        }
        for (int unknown = 0; unknown < size; unknown++) {
            vector[unknown] = work[position[unknown]];
        }
    }
}
