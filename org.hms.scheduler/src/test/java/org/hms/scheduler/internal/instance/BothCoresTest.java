package org.hms.scheduler.internal.instance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.concurrent.CancellationException;
import org.hms.scheduler.model.Monitor;
import org.junit.jupiter.api.Test;

class BothCoresTest {
    private static final Budget UNLIMITED = new Budget(Monitor.NONE, null);

    private static String untilCancelled(Budget budget) {
        while (true) {
            budget.check();
            Thread.onSpinWait();
        }
    }

    @Test
    void aReserveThatIsCalledForGivesItsResult() {
        assertEquals(
                List.of("first", "second"),
                BothCores.withReserve(UNLIMITED, budget -> "first", budget -> "second", first -> true));
    }

    @Test
    void aNeedlessReserveGivesNoResultWhetherItHasEndedOrNot() {
        assertEquals(
                List.of("first"),
                BothCores.withReserve(UNLIMITED, budget -> "first", budget -> "second", first -> false));
        assertEquals(
                List.of("first"),
                BothCores.withReserve(UNLIMITED, budget -> "first", BothCoresTest::untilCancelled, first -> false));
    }

    @Test
    void aFailureOfTheFirstStepEndsTheReserve() {
        assertThrows(
                ArithmeticException.class,
                () -> BothCores.withReserve(
                        UNLIMITED,
                        budget -> {
                            throw new ArithmeticException();
                        },
                        BothCoresTest::untilCancelled,
                        first -> true));
    }

    @Test
    void theUsersCancellationReachesTheReserve() {
        assertThrows(
                CancellationException.class,
                () -> BothCores.withReserve(
                        new Budget(() -> true, null), budget -> "first", BothCoresTest::untilCancelled, first -> true));
    }
}
