package org.hms.scheduler.internal.lp;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import org.hms.scheduler.model.Monitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InteriorPointTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 6})
    void itsSolutionsMeetTheOptimalityConditions(int spread) {
        for (int seed = 0; seed < 100; seed++) {
            LinearProgram program = RandomPrograms.program(seed, spread);
            Solution solution = InteriorPoint.solve(program, 1e-9, Monitor.NONE);
            assertTrue(solution.isFeasible(), "Seed " + seed);
            for (int column = 0; column < program.columns; column++) {
                double reducedCost = program.cost[column];
                for (int entry = program.columnStart[column]; entry < program.columnStart[column + 1]; entry++) {
                    reducedCost -= program.entryValue[entry] * solution.dual(program.entryRow[entry]);
                }
                assertTrue(solution.value(column) >= 0 && reducedCost > -1e-7, "Seed " + seed);
            }
            double dualCost = IntStream.range(0, program.rows)
                    .mapToDouble(row -> program.bound[row] * solution.dual(row))
                    .sum();
            assertEquals(dualCost, solution.cost(), 1e-5, "Seed " + seed);
        }
    }

    @Test
    void itUsesEveryOptimalColumnUntilAPreferenceBreaksTheTie() {
        LinearProgram program = new LinearProgram();
        int row = program.equation(1, 1, 0);
        for (double cost : new double[] {1, 1, 2}) {
            program.column(cost, 1);
            program.entry(row, 1);
        }
        Solution centre = InteriorPoint.solve(program, 1e-9, Monitor.NONE);
        assertEquals(
                List.of(true, true, false),
                IntStream.range(0, 3).mapToObj(centre::isUsed).toList());
        Solution vertex = centre.preferring(column -> 2 - column, 1e-9, Monitor.NONE);
        assertArrayEquals(
                new double[] {0, 1, 0},
                IntStream.range(0, 3).mapToDouble(vertex::value).toArray(),
                1e-6);
    }
}
