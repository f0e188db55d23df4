package org.hms.scheduler.internal.search;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.Systems;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.InterruptTerms;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Specification;
import org.junit.jupiter.api.Test;

/** A bound that is worked out beside the search. */
class BoundAsideTest {
    private final Specification system = Specification.builder(
                    Systems.system(Systems.platform(Systems.big(2)), "2 10", "3 20")
                            .withTick(Systems.us(1)))
            .after("t2", "t1")
            .build();
    private final Schedule table = Scheduler.solve(system).table().orElseThrow();
    private final Store store =
            new Store(system, InterruptTerms.quickest(system), true, new Budget(Monitor.NONE, null));

    @Test
    void countsOnceThereIsATable() {
        store.offerAside(budget -> table.proof());
        assertTrue(store.proof().isEmpty());
        store.offer(table.slices());
        assertTrue(table.lowerBound() > 0);
        assertEquals(table.lowerBound(), store.bound());
    }

    @Test
    void passesItsFaultOn() {
        store.offerAside(budget -> {
            throw new IllegalStateException("fault");
        });
        store.offer(table.slices());
        assertEquals(
                "fault",
                assertThrows(IllegalStateException.class, store::finish).getMessage());
    }

    @Test
    void isStoppedIfThereIsNoTable() throws InterruptedException {
        CountDownLatch stopped = new CountDownLatch(1);
        store.offerAside(budget -> {
            try {
                while (true) {
                    budget.check();
                }
            } finally {
                stopped.countDown();
            }
        });
        store.finish();
        store.close();
        assertTrue(stopped.await(1, TimeUnit.MINUTES));
        assertFalse(store.hasTable());
    }
}
