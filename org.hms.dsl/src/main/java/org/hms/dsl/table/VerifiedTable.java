package org.hms.dsl.table;

import java.util.List;
import java.util.Optional;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Result;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Table;
import org.hms.scheduler.model.TaskSystem;
import org.hms.scheduler.model.Verification;

/**
 * A table that the verifier has accepted, with what it was made for and what the verifier measured.
 *
 * @param solved the same schedule, with its counts and the solver's notes
 */
public record VerifiedTable(Specification specification, Table table, Audit audit, Outcome.Solved solved) {
    /** The table that a search found, if it found one. */
    public static Optional<VerifiedTable> of(Specification specification, Result result) {
        return result.outcome() instanceof Outcome.Solved solved
                ? Optional.of(new VerifiedTable(
                        specification,
                        result.table().orElseThrow(),
                        result.audit().orElseThrow(),
                        solved))
                : Optional.empty();
    }

    /**
     * Verifies a table that no search gave.
     *
     * @throws IllegalArgumentException if it breaks a rule
     */
    public static VerifiedTable of(Specification specification, Table table, List<String> notes) {
        Audit audit = Scheduler.verify(specification, table);
        Verification verification = audit.verification();
        if (!verification.isValid()) {
            throw new IllegalArgumentException(
                    "The table is not valid: " + verification.violations().get(0));
        }
        return new VerifiedTable(
                specification, table, audit, new Outcome.Solved(table.schedule(), verification.statistics(), 0, notes));
    }

    public TaskSystem system() {
        return specification.system();
    }

    public Schedule schedule() {
        return table.schedule();
    }
}
