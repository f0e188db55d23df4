package org.hms.scheduler.internal.lp;

import java.util.Arrays;
import java.util.Map;
import org.hms.scheduler.model.Monitor;

/**
 * The equations {@code A D A' dy = r} of a program's Newton steps, eliminated in the order that the program gives.
 *
 * <p>A linking column would make a dense block. It stays an unknown of its own instead, with a negative pivot, which
 * makes the matrix quasi-definite. The unknowns are the rows, then the linking columns.
 */
final class NormalEquations {
    /** The linking columns, in the order of their unknowns. */
    final int[] linking;

    private final LinearProgram program;
    private final int size;
    private final boolean[] isLinking;
    /** By unknown, its place in the order. */
    private final int[] position;
    /** Where in the factor each product of two entries goes, in the order in which {@link #assemble} meets them. */
    private final int[] target;

    private final SparseFactor factor;
    private final double[] ordered;

    NormalEquations(LinearProgram program) {
        this.program = program;
        linking = program.linking.keySet().stream().mapToInt(Integer::intValue).toArray();
        size = program.rows + linking.length;
        isLinking = new boolean[program.columns];
        double[] order = Arrays.copyOf(program.rowOrder, size);
        int unknown = program.rows;
        for (Map.Entry<Integer, Double> column : program.linking.entrySet()) {
            isLinking[column.getKey()] = true;
            order[unknown++] = column.getValue();
        }
        position = ranks(order);
        boolean[] negative = new boolean[size];
        for (int each = program.rows; each < size; each++) {
            negative[position[each]] = true;
        }
        FactorPattern pattern = pattern();
        target = pattern.entryOf;
        factor = new SparseFactor(pattern, negative);
        ordered = new double[size];
    }

    int size() {
        return size;
    }

    /** Each key's place in a stable sort. */
    private static int[] ranks(double[] keys) {
        double[] sorted = keys.clone();
        Arrays.sort(sorted);
        int[] taken = new int[keys.length];
        int[] ranks = new int[keys.length];
        for (int item = 0; item < keys.length; item++) {
            int low = 0;
            int high = keys[item] == sorted[0] ? 0 : keys.length;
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

    private FactorPattern pattern() {
        int[] columnStart = program.columnStart;
        int count = 0;
        for (int column = 0; column < program.columns; column++) {
            int entries = columnStart[column + 1] - columnStart[column];
            count += isLinking[column] ? entries : entries * (entries - 1) / 2;
        }
        int[] first = new int[count];
        int[] second = new int[count];
        int pair = 0;
        int unknown = program.rows;
        for (int column = 0; column < program.columns; column++) {
            for (int entry = columnStart[column]; entry < columnStart[column + 1]; entry++) {
                int end = isLinking[column] ? columnStart[column] + 1 : entry;
                for (int other = columnStart[column]; other < end; other++) {
                    first[pair] = position[program.entryRow[entry]];
                    second[pair++] = position[isLinking[column] ? unknown : program.entryRow[other]];
                }
            }
            unknown += isLinking[column] ? 1 : 0;
        }
        return FactorPattern.of(size, first, second);
    }

    /** Factors the matrix for the given diagonal D, one value per column. */
    void factor(double[] scaling, Monitor monitor) {
        Arrays.fill(factor.lower, 0);
        Arrays.fill(factor.pivot, 0);
        assemble(scaling, factor.lower, factor.pivot);
        for (int each = 0; each < linking.length; each++) {
            factor.pivot[position[program.rows + each]] = -1 / scaling[linking[each]];
        }
        factor.factor(monitor);
    }

    private void assemble(double[] scaling, double[] lower, double[] pivot) {
        int[] columnStart = program.columnStart;
        int[] entryRow = program.entryRow;
        double[] value = program.entryValue;
        int pair = 0;
        for (int column = 0; column < scaling.length; column++) {
            int from = columnStart[column];
            int to = columnStart[column + 1];
            for (int entry = from; entry < to; entry++) {
                if (isLinking[column]) {
                    lower[target[pair++]] += value[entry];
                    continue;
                }
                double scaled = value[entry] * scaling[column];
                pivot[position[entryRow[entry]]] += scaled * value[entry];
                for (int other = from; other < entry; other++) {
                    lower[target[pair++]] += scaled * value[other];
                }
            }
        }
    }

    /** Replaces a right-hand side with the solution. */
    void solve(double[] vector) {
        for (int unknown = 0; unknown < size; unknown++) {
            ordered[position[unknown]] = vector[unknown];
        }
        factor.solve(ordered);
        for (int unknown = 0; unknown < size; unknown++) {
            vector[unknown] = ordered[position[unknown]];
        }
    }
}
