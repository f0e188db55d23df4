package org.hms.scheduler.internal.lp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.BitSet;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.hms.scheduler.model.Monitor;
import org.junit.jupiter.api.Test;

class SimplexTest {
    @Test
    void itFindsAVertexWithTheInteriorPointsCost() {
        for (int seed = 0; seed < 30; seed++) {
            LinearProgram program = RandomPrograms.program(seed, 3);
            Solution vertex = Simplex.solve(program).orElseThrow();
            assertTrue(vertex.isFeasible(), "Seed " + seed);
            assertEquals(InteriorPoint.solve(program, 1e-9, Monitor.NONE).cost(), vertex.cost(), 1e-5);
            assertTrue(IntStream.range(0, program.columns)
                            .filter(column -> vertex.value(column) > 1e-7)
                            .count()
                    <= program.rows);
        }
    }

    @Test
    void anInfeasibleProgramHasNoSolution() {
        LinearProgram program = new LinearProgram();
        int two = program.equation(2, 1, 0);
        int atMostOne = program.atMost(1, 1, 0);
        program.column(1, 1);
        program.entry(two, 1);
        program.entry(atMostOne, 1);
        assertEquals(Optional.empty(), Simplex.solve(program));
    }

    @Test
    void binaryColumnsGiveTheBestKnapsack() {
        Random random = new Random(3);
        for (int round = 0; round < 10; round++) {
            int[] weight = random.ints(8, 1, 20).toArray();
            int[] worth = random.ints(8, 1, 20).toArray();
            LinearProgram program = new LinearProgram();
            // A size that is a power of two scales the row exactly, so a full knapsack still fits.
            int row = program.atMost(30, 32, 0);
            BitSet binary = new BitSet();
            for (int item = 0; item < weight.length; item++) {
                binary.set(program.column(-worth[item], 1));
                program.entry(row, weight[item]);
            }
            int best = IntStream.range(0, 1 << weight.length)
                    .filter(set -> sum(weight, set) <= 30)
                    .map(set -> sum(worth, set))
                    .max()
                    .orElseThrow();
            Simplex.Result result = Simplex.solve(program, binary, Monitor.NONE).orElseThrow();
            assertTrue(result.optimal());
            assertEquals(-best, result.solution().cost(), 1e-6);
        }
    }

    private static int sum(int[] values, int set) {
        return IntStream.range(0, values.length)
                .map(item -> values[item] * (set >> item & 1))
                .sum();
    }
}
