package org.hms.dsl.table;

import java.util.List;
import java.util.Optional;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Result;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;
import org.jspecify.annotations.Nullable;

/**
 * A table that the verifier has accepted, with what it was made for.
 *
 * @param solved the table, what the verifier measured, and the solver's notes
 * @param earlier the table that it was to stay near, if any
 */
public record VerifiedTable(
        Specification specification,
        Outcome.Solved solved,
        Stamp stamp,
        @Nullable Schedule earlier) {
    public VerifiedTable(Specification specification, Outcome.Solved solved) {
        this(specification, solved, Stamp.of(specification), null);
    }

    /** The table that a search found, if it found one. */
    public static Optional<VerifiedTable> of(Specification specification, Result result) {
        return result.solved().map(solved -> new VerifiedTable(specification, solved));
    }

    /**
     * Verifies a table that no search gave.
     *
     * @throws IllegalArgumentException if it breaks a rule
     */
    public static VerifiedTable of(Specification specification, Schedule schedule, List<String> notes) {
        Audit audit = Scheduler.verify(specification, schedule);
        if (!audit.isValid()) {
            throw new IllegalArgumentException(
                    "The table is not valid: " + audit.violations().get(0));
        }
        return new VerifiedTable(specification, new Outcome.Solved(schedule, audit, 0, notes));
    }

    /** The same table as a part of another model, such as the modes that it was planned with. */
    public VerifiedTable stamped(Stamp other) {
        return new VerifiedTable(specification, solved, other, earlier);
    }

    public VerifiedTable revising(@Nullable Schedule table) {
        return new VerifiedTable(specification, solved, stamp, table);
    }

    public TaskSystem system() {
        return specification.system();
    }

    public Schedule schedule() {
        return solved.schedule();
    }

    public Audit audit() {
        return solved.audit();
    }
}
