package org.hms.scheduler.internal.lp;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/**
 * Minimise {@code cost . x} over {@code x >= 0}, subject to rows that are inequalities or equations.
 *
 * <p>The builder passes on two things that it knows better than any solver. A <em>size</em> is the natural magnitude
 * of a row or column, which lets microseconds stand beside seconds. An <em>order</em> says when a row should be
 * eliminated; ordering rows by the time at which they end turns factorisation into one sweep over the horizon.
 */
public final class LinearProgram {
    /** The order of rows that touch few others and should go first. */
    public static final double FIRST = Double.NEGATIVE_INFINITY;
    /** The order of rows and columns that touch nearly everything. */
    public static final double LAST = Double.POSITIVE_INFINITY;

    int rows;
    int columns;
    int entries;
    double[] bound = new double[16];
    double[] rowSize = new double[16];
    double[] rowOrder = new double[16];
    double[] cost = new double[16];
    double[] columnSize = new double[16];
    int[] columnStart = new int[17];
    int[] entryRow = new int[16];
    double[] entryValue = new double[16];
    /** By row, the column of its slack, or -1 for an equation. */
    int[] slack = new int[16];
    /** The order of each column that has too many entries for the normal equations. */
    final Map<Integer, Double> linking = new TreeMap<>();

    /** Adds the row {@code entries . x = value}. */
    public int equation(double value, double size, double order) {
        if (rows == bound.length) {
            bound = Arrays.copyOf(bound, 2 * rows);
            rowSize = Arrays.copyOf(rowSize, 2 * rows);
            rowOrder = Arrays.copyOf(rowOrder, 2 * rows);
            slack = Arrays.copyOf(slack, 2 * rows);
        }
        bound[rows] = value;
        rowSize[rows] = size;
        rowOrder[rows] = order;
        slack[rows] = -1;
        return rows++;
    }

    /** Adds the row {@code entries . x <= value}. This ends the current column. */
    public int atMost(double value, double size, double order) {
        int row = equation(value, size, order);
        slack[row] = column(0, size);
        entry(row, 1);
        return row;
    }

    /** Starts a column; its entries follow. */
    public int column(double unitCost, double size) {
        if (columns == cost.length) {
            cost = Arrays.copyOf(cost, 2 * columns);
            columnSize = Arrays.copyOf(columnSize, 2 * columns);
            columnStart = Arrays.copyOf(columnStart, 2 * columns + 1);
        }
        cost[columns] = unitCost;
        columnSize[columns] = size;
        columnStart[columns + 1] = entries;
        return columns++;
    }

    /** Starts a column with many entries, to be eliminated in its turn like a row. */
    public int linkingColumn(double unitCost, double size, double order) {
        linking.put(columns, order);
        return column(unitCost, size);
    }

    /** Adds a coefficient to the current column, once per row. A row below 0 stands for one that was left out. */
    public void entry(int row, double value) {
        if (row < 0) {
            return;
        }
        if (entries == entryRow.length) {
            entryRow = Arrays.copyOf(entryRow, 2 * entries);
            entryValue = Arrays.copyOf(entryValue, 2 * entries);
        }
        entryRow[entries] = row;
        entryValue[entries] = value;
        columnStart[columns] = ++entries;
    }

    /** The same rows with only these columns, in rising order, and other costs for them. */
    LinearProgram restricted(int[] kept, double[] costs) {
        LinearProgram smaller = new LinearProgram();
        for (int row = 0; row < rows; row++) {
            smaller.equation(bound[row], rowSize[row], rowOrder[row]);
        }
        for (int column : kept) {
            Double order = linking.get(column);
            if (order == null) {
                smaller.column(costs[column], columnSize[column]);
            } else {
                smaller.linkingColumn(costs[column], columnSize[column], order);
            }
            for (int entry = columnStart[column]; entry < columnStart[column + 1]; entry++) {
                smaller.entry(entryRow[entry], entryValue[entry]);
            }
        }
        return smaller;
    }

    public int columns() {
        return columns;
    }

    /** By row, its right-hand side less what the columns put into it. */
    double[] residuals(double[] values) {
        double[] left = Arrays.copyOf(bound, rows);
        subtractProduct(values, left);
        return left;
    }

    /** Subtracts from each row what the columns put into it. */
    void subtractProduct(double[] values, double[] byRow) {
        int[] row = entryRow;
        double[] coefficient = entryValue;
        for (int column = 0, entry = 0; column < columns; column++) {
            double value = values[column];
            for (int end = columnStart[column + 1]; entry < end; entry++) {
                byRow[row[entry]] -= coefficient[entry] * value;
            }
        }
    }

    double dot(int column, double[] byRow) {
        double sum = 0;
        for (int entry = columnStart[column]; entry < columnStart[column + 1]; entry++) {
            sum += entryValue[entry] * byRow[entryRow[entry]];
        }
        return sum;
    }
}
