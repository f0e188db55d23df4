package org.hms.dsl;

import java.util.List;
import org.hms.dsl.diagnostics.Diagnostic;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.validation.Feasibility;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;

/** A system without errors, as it was written and as the scheduler takes it. Whether it fits is still open. */
public record CheckedSystem(Source source, Entry declaration, Specification specification) {
    /** Whether it is a mode, and so gets its table only along with the other modes. */
    public boolean isMode() {
        return source.isMode(declaration);
    }

    /** The tasks and the platform, without the rules and the sleep states. */
    public TaskSystem system() {
        return specification.system();
    }

    /** What a build's gate says of the system: whatever keeps it from having a table is an error. */
    public List<Diagnostic> gate(Analysis analysis) {
        return analysis.problems().isEmpty()
                ? diagnostics(analysis)
                : analysis.problems().stream()
                        .flatMap(problem -> diagnostics(new Outcome.Refused(problem)).stream())
                        .toList();
    }

    /** What an editor says of the system. */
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
