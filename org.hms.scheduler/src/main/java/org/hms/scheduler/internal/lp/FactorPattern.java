package org.hms.scheduler.internal.lp;

import java.util.Arrays;

/**
 * Where the factor L of a sparse symmetric matrix has entries below its diagonal. A column holds its own entries and those
 * of its children in the elimination tree (Liu, "The role of elimination trees in sparse factorization", 1990). Finding the
 * pattern takes time in line with its size.
 */
final class FactorPattern {
    static final int NONE = -1;

    final int size;
    /** A column's entries are those from here up to the next column's start. */
    final int[] start;
    /** By entry, its row. A column's rows ascend. */
    final int[] row;
    /** By entry of the matrix as it was given, its entry in the factor. */
    final int[] entryOf;

    private FactorPattern(int[] start, int[] row, int[] entryOf) {
        size = start.length - 1;
        this.start = start;
        this.row = row;
        this.entryOf = entryOf;
    }

    /** Takes the two indices of each entry off the diagonal, in either order. An entry may come more than once. */
    static FactorPattern of(int size, int[] first, int[] second) {
        int[] firstGiven = filled(size);
        int[] nextGiven = new int[first.length];
        for (int given = 0; given < first.length; given++) {
            int column = Math.min(first[given], second[given]);
            nextGiven[given] = firstGiven[column];
            firstGiven[column] = given;
        }
        int[] firstChild = filled(size);
        int[] sibling = new int[size];
        int[] start = new int[size + 1];
        int[] rows = new int[first.length + size];
        int[] entryOf = new int[first.length];
        // By row, its latest entry. The column has the row already if that is not before the column's start.
        int[] latest = filled(size);
        int count = 0;
        for (int column = 0; column < size; column++) {
            rows = count + size > rows.length ? Arrays.copyOf(rows, count + count / 2 + size) : rows;
            latest[column] = count;
            for (int given = firstGiven[column]; given != NONE; given = nextGiven[given]) {
                count = include(Math.max(first[given], second[given]), start[column], rows, count, latest);
            }
            for (int child = firstChild[column]; child != NONE; child = sibling[child]) {
                for (int entry = start[child]; entry < start[child + 1]; entry++) {
                    count = include(rows[entry], start[column], rows, count, latest);
                }
            }
            start[column + 1] = count;
            Arrays.sort(rows, start[column], count);
            for (int entry = start[column]; entry < count; entry++) {
                latest[rows[entry]] = entry;
            }
            for (int given = firstGiven[column]; given != NONE; given = nextGiven[given]) {
                entryOf[given] = latest[Math.max(first[given], second[given])];
            }
            if (count > start[column]) {
                sibling[column] = firstChild[rows[start[column]]];
                firstChild[rows[start[column]]] = column;
            }
        }
        return new FactorPattern(start, Arrays.copyOf(rows, count), entryOf);
    }

    private static int include(int row, int start, int[] rows, int count, int[] latest) {
        if (latest[row] >= start) {
            return count;
        }
        latest[row] = count;
        rows[count] = row;
        return count + 1;
    }

    static int[] filled(int length) {
        int[] array = new int[length];
        Arrays.fill(array, NONE);
        return array;
    }

    int length(int column) {
        return start[column + 1] - start[column];
    }

    /** Whether the column's rows are the next column and that one's rows. */
    boolean leadsNext(int column) {
        return column + 1 < size && length(column) == length(column + 1) + 1 && row[start[column]] == column + 1;
    }
}
