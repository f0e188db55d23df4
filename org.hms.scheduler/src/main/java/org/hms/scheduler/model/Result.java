package org.hms.scheduler.model;

import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** What a search for a table gave, and how it went. Only the scheduler implements this; later releases may add methods. */
public interface Result {
    /** The schedule with its notes, or the problem. */
    Outcome outcome();

    /** The verified table with its sleeps and its proof, if there is one. */
    Optional<Table> table();

    /** The verifier's figures for that table. */
    Optional<Audit> audit();

    /** The strategies that ran, in order. */
    List<Step> steps();

    /**
     * One strategy's run.
     *
     * @param tables how many valid tables it offered
     * @param rejected how many of its tables the verifier rejected; each is a fault of the scheduler
     * @param energy of its best table in joules; infinite if it had none
     * @param bound its best proven bound in joules; negative infinity if it had none
     */
    record Step(
            String strategy,
            Duration took,
            int tables,
            int rejected,
            double energy,
            double bound,
            boolean gaveTable,
            boolean gaveBound) {}
}
