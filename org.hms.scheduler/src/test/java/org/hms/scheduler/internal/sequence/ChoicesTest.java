package org.hms.scheduler.internal.sequence;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ChoicesTest {
    /** The first option gains as much as the second, but for a tenth of the effort. The third gains nothing. */
    @Test
    void anOptionIsDrawnByWhatItGainsForItsEffortAndNoneIsDropped() {
        Choices choices = new Choices(new SplittableRandom(1));
        Choices.Choice choice = choices.of(1, 1, 1);
        int[] drawn = new int[3];
        for (int move = 0; move < 20_000; move++) {
            int option = choice.draw();
            drawn[option]++;
            choices.credit(option == 2 ? 0 : 1, option == 0 ? 10 : 100);
        }

        assertTrue(drawn[0] > 4 * drawn[1] && drawn[2] > 500 && drawn[2] < drawn[0] / 4, () -> Arrays.toString(drawn));
    }
}
