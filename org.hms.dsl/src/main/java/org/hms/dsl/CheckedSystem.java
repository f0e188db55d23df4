package org.hms.dsl;

import java.util.List;
import org.hms.dsl.diagnostics.Diagnostic;
import org.hms.dsl.hms.SystemDecl;
import org.hms.dsl.validation.Feasibility;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;

/** A system without errors, as it was written and as the scheduler takes it. Whether it fits is still open. */
public record CheckedSystem(Source source, SystemDecl declaration, Specification specification) {
    /** The tasks and the platform, without the rules and the sleep states. */
    public TaskSystem system() {
        return specification.system();
    }

    /** What a check says of the system. */
    public List<Diagnostic> diagnostics(Analysis analysis) {
        return source.locate(Feasibility.findings(declaration, system(), analysis));
    }

    /** What an attempt to schedule it says: errors if it has no table, and otherwise warnings at most. */
    public List<Diagnostic> diagnostics(Outcome outcome) {
        return source.locate(
                outcome instanceof Outcome.Refused refused
                        ? Feasibility.refusal(declaration, system(), refused.problem())
                        : Feasibility.density(declaration, system()));
    }
}
