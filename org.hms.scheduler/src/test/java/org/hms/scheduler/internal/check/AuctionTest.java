package org.hms.scheduler.internal.check;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AuctionTest {
    /** The best assignment of the jobs from one on, in exact arithmetic. */
    private static BigDecimal best(double[][] worth, int job, int[] free) {
        if (job == worth[0].length) {
            return BigDecimal.ZERO;
        }
        BigDecimal best = best(worth, job + 1, free);
        for (int cluster = 0; cluster < free.length; cluster++) {
            if (free[cluster] > 0) {
                free[cluster]--;
                best = best.max(best(worth, job + 1, free).add(new BigDecimal(worth[cluster][job])));
                free[cluster]++;
            }
        }
        return best;
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void itIsNeverUnderTheBestAssignmentAndHardlyAbove(boolean manyTies) {
        Random random = new Random(1);
        for (int round = 0; round < 500; round++) {
            int[] cores = random.ints(1 + random.nextInt(4), 1, 4).toArray();
            int jobs = random.nextInt(7);
            double[][] worth = new double[cores.length][];
            Arrays.setAll(
                    worth,
                    cluster -> random.doubles(jobs, -0.3, 1)
                            .map(value -> manyTies ? Math.rint(4 * value) / 10 : value)
                            .toArray());
            BigDecimal best = best(worth, 0, cores.clone());
            double earnings = new Auction(cores.length).earnings(worth, jobs, cores);
            assertTrue(new BigDecimal(earnings).compareTo(best) >= 0, () -> Arrays.deepToString(worth));
            assertEquals(best.doubleValue(), earnings, 1e-11, () -> Arrays.deepToString(worth));
        }
    }
}
