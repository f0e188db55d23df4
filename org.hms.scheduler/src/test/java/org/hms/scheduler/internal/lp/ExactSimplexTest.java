package org.hms.scheduler.internal.lp;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Rational;
import org.junit.jupiter.api.Test;

class ExactSimplexTest {
    /** Each row is its entries, then its bound. */
    private static ExactSimplex program(long[]... rows) {
        ExactSimplex program = new ExactSimplex(rows[0].length - 1);
        for (long[] entries : rows) {
            int row = program.addRow(Rational.of(entries[entries.length - 1]));
            for (int column = 0; column + 1 < entries.length; column++) {
                program.addEntry(row, column, Rational.of(entries[column]));
            }
        }
        return program;
    }

    /** The largest first column over all points where two rows or axes meet, by Cramer's rule. */
    private static Rational bestVertex(long[][] rows) {
        List<long[]> lines = new ArrayList<>(List.of(rows));
        lines.addAll(List.of(new long[] {-1, 0, 0}, new long[] {0, -1, 0}));
        Rational best = Rational.ZERO;
        for (long[] one : lines) {
            for (long[] other : lines) {
                long scale = one[0] * other[1] - one[1] * other[0];
                long first = one[2] * other[1] - one[1] * other[2];
                long second = one[0] * other[2] - one[2] * other[0];
                if (scale > 0 && lines.stream().allMatch(row -> row[0] * first + row[1] * second <= row[2] * scale)) {
                    best = best.max(Rational.of(first, scale));
                }
            }
        }
        return best;
    }

    @Test
    void itFindsTheBestVertexExactly() {
        Random random = new Random(5);
        for (int round = 0; round < 300; round++) {
            long[][] rows = new long[2 + random.nextInt(5)][];
            Arrays.setAll(rows, row -> new long[] {random.nextInt(13) - 4, random.nextInt(13) - 8, random.nextInt(9)});
            rows[0] = new long[] {3, 7, 100};
            assertEquals(
                    Optional.of(bestVertex(rows)),
                    program(rows).maximise(0, Monitor.NONE),
                    () -> Arrays.deepToString(rows));
        }
    }

    @Test
    void aDegenerateProgramOnWhichTheLargestCoefficientRuleCyclesIsSolved() {
        ExactSimplex program = program(
                new long[] {1, -10, 57, 9, 24, 0},
                new long[] {0, 1, -11, -5, 18, 0},
                new long[] {0, 1, -3, -1, 2, 0},
                new long[] {0, 1, 0, 0, 0, 1});
        assertEquals(Optional.of(Rational.ONE), program.maximise(0, Monitor.NONE));
    }

    @Test
    void onlyTheRowsThatLimitTheMaximumBind() {
        ExactSimplex program = program(new long[] {3, -1, 0}, new long[] {1, 0, 5}, new long[] {0, 1, 1});
        assertEquals(Optional.of(Rational.of(1, 3)), program.maximise(0, Monitor.NONE));
        assertEquals(
                List.of(true, false, true),
                IntStream.range(0, 3).mapToObj(program::binds).toList());
    }

    @Test
    void anUnboundedColumnHasNoMaximum() {
        assertEquals(Optional.empty(), program(new long[] {1, -1, 1}).maximise(0, Monitor.NONE));
    }
}
