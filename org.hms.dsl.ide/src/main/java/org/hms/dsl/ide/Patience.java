package org.hms.dsl.ide;

import java.time.Duration;
import org.hms.scheduler.model.Monitor;

/** Bounds how long someone is kept waiting. */
final class Patience {
    private Patience() {}

    /** A monitor that cancels when the given one does, or once the time is up. */
    static Monitor of(Monitor monitor, Duration limit) {
        long end = System.nanoTime() + limit.toNanos();
        return () -> monitor.isCancelled() || System.nanoTime() - end > 0;
    }
}
