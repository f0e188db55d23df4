package org.hms.scheduler.internal.instance;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import org.hms.scheduler.model.Monitor;
import org.junit.jupiter.api.Test;

class BudgetTest {
    private static final Duration HOUR = Duration.ofHours(1);

    private static Budget expecting(long slices, Duration limit) {
        Budget budget = new Budget(Monitor.NONE, limit);
        budget.expect(slices);
        return budget;
    }

    @Test
    void aSmallTableLeavesTheWholeLimitToTheSearch() {
        Budget budget = expecting(10_000, HOUR);
        assertTrue(budget.left().orElseThrow().compareTo(HOUR.minusMinutes(1)) > 0);
        assertFalse(budget.isSpent());
    }

    @Test
    void aLargeTableTakesItsTimeFromTheSearch() {
        assertTrue(expecting(1_000_000, HOUR).left().orElseThrow().compareTo(HOUR.minusSeconds(4)) < 0);
    }

    @Test
    void aTableThatCannotBeWrittenInTimeIsNotBegun() {
        Budget budget = expecting(1_000_000, Duration.ofSeconds(1));
        assertTrue(budget.isSpent());
        assertThrows(Budget.TimeUp.class, budget::check);
    }

    @Test
    void withoutALimitNoTableIsTooLarge() {
        Budget budget = expecting(1_000_000, null);
        assertFalse(budget.isSpent());
        assertDoesNotThrow(budget::check);
    }
}
