package org.hms.scheduler.model;

import java.util.concurrent.CancellationException;

/** Hears of a long computation's progress and can cancel it, which then throws {@link CancellationException}. */
public interface Monitor {
    /** Never cancels. */
    Monitor NONE = () -> false;

    /** Asked often, and from any thread. */
    boolean isCancelled();

    /** Reports the current step, such as "Ordering", and the part of it that is done, from 0 to 1. */
    default void progress(String step, double fraction) {}

    /** Throws if cancelled. */
    default void check() {
        if (isCancelled()) {
            throw new CancellationException("The computation was cancelled");
        }
    }
}
