package org.hms.scheduler.model;

import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * What a search for a table gave, and how it went.
 *
 * @param steps the strategies that ran, in order
 */
public record Result(Outcome outcome, List<Step> steps) {
    public Result {
        steps = List.copyOf(steps);
    }

    public Optional<Outcome.Solved> solved() {
        return outcome instanceof Outcome.Solved solved ? Optional.of(solved) : Optional.empty();
    }

    /** The verified table, if there is one. */
    public Optional<Schedule> table() {
        return solved().map(Outcome.Solved::schedule);
    }

    /** The verifier's figures for that table. */
    public Optional<Audit> audit() {
        return solved().map(Outcome.Solved::audit);
    }

    /**
     * One strategy's run.
     *
     * @param tables how many valid tables it offered
     * @param rejected how many of its tables the verifier rejected; each is a fault of the scheduler
     * @param energy of its best table in joules; infinite if it had none
     * @param bound its best proven bound in joules; negative infinity if it had none
     */
    public record Step(
            String strategy,
            Duration took,
            int tables,
            int rejected,
            double energy,
            double bound,
            boolean gaveTable,
            boolean gaveBound) {}
}
