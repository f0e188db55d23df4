package org.hms.scheduler.internal.lp;

/**
 * A program's matrix A, laid out for products with vectors. Nearly every column has at most three entries, so those stand in
 * arrays by column, padded with zeros, and a product has no inner loop. Further entries are listed apart. A
 * vector by row must have room for a row 0, even if the program has none.
 */
final class Columns {
    private static final int WIDTH = 3;

    private final int[][] row;
    private final double[][] value;
    private final int[] furtherColumn;
    private final int[] furtherRow;
    private final double[] furtherValue;

    Columns(LinearProgram program) {
        row = new int[WIDTH][program.columns];
        value = new double[WIDTH][program.columns];
        int[] start = program.columnStart;
        int further = 0;
        for (int column = 0; column < program.columns; column++) {
            further += Math.max(0, start[column + 1] - start[column] - WIDTH);
        }
        furtherColumn = new int[further];
        furtherRow = new int[further];
        furtherValue = new double[further];
        for (int column = 0; column < program.columns; column++) {
            for (int entry = start[column]; entry < start[column + 1]; entry++) {
                int place = entry - start[column];
                if (place < WIDTH) {
                    row[place][column] = program.entryRow[entry];
                    value[place][column] = program.entryValue[entry];
                } else {
                    furtherColumn[--further] = column;
                    furtherRow[further] = program.entryRow[entry];
                    furtherValue[further] = program.entryValue[entry];
                }
            }
        }
    }

    /** Subtracts {@code A x} from a vector by row. */
    void subtractProduct(double[] x, double[] byRow) {
        int[] firstRow = row[0];
        int[] secondRow = row[1];
        int[] thirdRow = row[2];
        double[] first = value[0];
        double[] second = value[1];
        double[] third = value[2];
        for (int column = 0; column < x.length; column++) {
            double factor = x[column];
            byRow[firstRow[column]] -= first[column] * factor;
            byRow[secondRow[column]] -= second[column] * factor;
            byRow[thirdRow[column]] -= third[column] * factor;
        }
        for (int entry = 0; entry < furtherRow.length; entry++) {
            byRow[furtherRow[entry]] -= furtherValue[entry] * x[furtherColumn[entry]];
        }
    }

    /** Sets a vector by column to {@code A' y}. */
    void transposedProduct(double[] y, double[] byColumn) {
        int[] firstRow = row[0];
        int[] secondRow = row[1];
        int[] thirdRow = row[2];
        double[] first = value[0];
        double[] second = value[1];
        double[] third = value[2];
        for (int column = 0; column < byColumn.length; column++) {
            byColumn[column] = first[column] * y[firstRow[column]]
                    + second[column] * y[secondRow[column]]
                    + third[column] * y[thirdRow[column]];
        }
        for (int entry = 0; entry < furtherRow.length; entry++) {
            byColumn[furtherColumn[entry]] += furtherValue[entry] * y[furtherRow[entry]];
        }
    }
}
