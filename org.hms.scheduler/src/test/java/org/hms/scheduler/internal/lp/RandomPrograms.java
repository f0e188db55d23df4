package org.hms.scheduler.internal.lp;

import java.util.Random;
import java.util.stream.IntStream;

/** Seeded programs that are feasible and bounded: their rows hold at a random point, and one row limits the sum. */
final class RandomPrograms {
    private RandomPrograms() {}

    /** @param spread the sizes of the rows and columns differ by up to two to this power */
    static LinearProgram program(long seed, int spread) {
        Random random = new Random(seed);
        int rows = 2 + random.nextInt(10);
        double[] point = random.doubles(rows + 2L + random.nextInt(10), 0.1, 1).toArray();
        double[] rowSize = random.ints(rows, 0, spread + 1)
                .mapToDouble(power -> Math.scalb(1.0, power))
                .toArray();
        double[][] entries = new double[rows][];
        LinearProgram program = new LinearProgram();
        for (int row = 0; row < rows; row++) {
            double size = rowSize[row];
            double[] own = random.doubles(point.length, -1, 2)
                    .map(value -> value * size * random.nextInt(2))
                    .toArray();
            own[row] = size;
            entries[row] = own;
            double value = IntStream.range(0, point.length)
                    .mapToDouble(at -> own[at] * point[at])
                    .sum();
            if (random.nextInt(3) == 0) {
                program.equation(value, size, row);
            } else {
                program.atMost(value + size * random.nextDouble(), size, row);
            }
        }
        int sum = program.atMost(point.length, point.length, LinearProgram.LAST);
        for (int column = 0; column < point.length; column++) {
            double cost = 2 * random.nextDouble() - 0.7;
            if (column + 1 == point.length && seed % 2 == 0) {
                program.linkingColumn(cost, 1, LinearProgram.LAST);
            } else {
                program.column(cost, 1);
            }
            for (int row = 0; row < rows; row++) {
                program.entry(entries[row][column] == 0 ? -1 : row, entries[row][column]);
            }
            program.entry(sum, 1);
        }
        return program;
    }
}
