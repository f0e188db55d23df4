package org.hms.scheduler.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Prices from which a lower bound on energy follows, whatever their values. The manual's page on bounds has the formula.
 *
 * @param wholeTicks whether the bound rounds each job's window inwards to ticks; otherwise it holds for any tick
 * @param prices each task's in order of job; a job that none covers has prices of 0
 * @param clock the cluster whose switches the bound counts, if any
 * @param rents if there are any, they take the place of the prices and the clock
 */
public record Proof(
        boolean wholeTicks,
        List<Price> prices,
        @Nullable String clock,
        @Nullable Rents rents) {
    public Proof {
        prices = List.copyOf(prices);
        Require.that(
                rents == null || wholeTicks && prices.isEmpty() && clock == null,
                "A proof with rents has whole ticks, and no prices or clock");
    }

    public Proof(boolean wholeTicks, List<Price> prices, @Nullable String clock) {
        this(wholeTicks, prices, clock, null);
    }

    public Proof(Rents rents) {
        this(true, List.of(), null, rents);
    }

    /**
     * The prices, in watts, of a task's jobs from this one up to the task's next entry.
     *
     * @param work of a second of work at speed 1
     * @param dispatch of a second spent on being dispatched or on migrating
     * @param window of a second of the job's window, which the job pays while it works
     */
    public record Price(String task, int job, double work, double dispatch, double window) {}
}
