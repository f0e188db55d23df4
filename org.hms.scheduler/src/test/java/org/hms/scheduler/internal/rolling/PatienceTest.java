package org.hms.scheduler.internal.rolling;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class PatienceTest {
    private static final int ROUND = 1000;

    /** The rounds that a plan gets if its cost falls by so much in each. */
    private static int rounds(Patience patience, double waste, double gain) {
        int rounds = 1;
        while (patience.lastsAfter(ROUND, 1 - rounds * gain, waste)) {
            rounds++;
        }
        return rounds;
    }

    @Test
    void aPlanAtItsBoundGetsNoSecondRound() {
        assertFalse(new Patience(0).lastsAfter(ROUND, 1, 0));
    }

    @Test
    void moreWasteGetsMoreRounds() {
        assertTrue(rounds(new Patience(0), 0.02, 0) > rounds(new Patience(0), 0.005, 0));
    }

    @Test
    void failuresInEarlierStagesShortenTheSearchAndAreHandedOn() {
        Patience weary = new Patience(60_000);
        int rounds = rounds(weary, 0.01, 0);
        assertTrue(rounds < rounds(new Patience(0), 0.01, 0));
        assertEquals(60_000 + rounds * ROUND, weary.fruitless());
    }

    @Test
    void gainsProlongTheSearchButNotForEver() {
        Patience patience = new Patience(1_000);
        assertTrue(rounds(patience, 0.01, 0.002) > rounds(new Patience(0), 0.01, 0));
        assertEquals(0, patience.fruitless());
    }
}
