package org.hms.scheduler.internal.lp;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.hms.scheduler.model.Monitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SparseFactorTest {
    /** Takes the lower triangle. */
    private static double[] solve(double[][] matrix, double[] right) {
        List<int[]> entries = new ArrayList<>();
        boolean[] negative = new boolean[right.length];
        for (int row = 0; row < right.length; row++) {
            negative[row] = matrix[row][row] < 0;
            for (int column = 0; column < row; column++) {
                if (matrix[row][column] != 0) {
                    entries.add(new int[] {row, column});
                }
            }
        }
        FactorPattern pattern = FactorPattern.of(
                right.length,
                entries.stream().mapToInt(entry -> entry[0]).toArray(),
                entries.stream().mapToInt(entry -> entry[1]).toArray());
        SparseFactor factor = new SparseFactor(pattern, negative);
        for (int given = 0; given < entries.size(); given++) {
            factor.lower[pattern.entryOf[given]] = matrix[entries.get(given)[0]][entries.get(given)[1]];
        }
        for (int row = 0; row < right.length; row++) {
            factor.pivot[row] = matrix[row][row];
        }
        factor.factor(Monitor.NONE);
        double[] solution = right.clone();
        factor.solve(solution);
        return solution;
    }

    /** Sparse matrices have only short columns, and dense ones have blocks of every width. */
    @ParameterizedTest
    @ValueSource(doubles = {0.02, 0.1, 0.5, 1})
    void itSolvesQuasiDefiniteEquations(double density) {
        for (int seed = 0; seed < 50; seed++) {
            Random random = new Random(seed);
            int size = 1 + random.nextInt(60);
            double[] expected = random.doubles(size).toArray();
            double[][] matrix = new double[size][size];
            double[] right = new double[size];
            for (int row = 0; row < size; row++) {
                matrix[row][row] = random.nextInt(5) == 0 ? -size : size;
                right[row] += matrix[row][row] * expected[row];
                for (int column = 0; column < row; column++) {
                    matrix[row][column] = random.nextDouble() < density ? random.nextDouble() - 0.5 : 0;
                    right[row] += matrix[row][column] * expected[column];
                    right[column] += matrix[row][column] * expected[row];
                }
            }
            assertArrayEquals(expected, solve(matrix, right), 1e-12, "Seed " + seed);
        }
    }

    @Test
    void aDependentRowsUnknownIsZero() {
        assertArrayEquals(new double[] {3, 0}, solve(new double[][] {{2}, {2, 2}}, new double[] {6, 6}));
    }
}
