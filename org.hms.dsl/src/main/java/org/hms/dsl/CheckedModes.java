package org.hms.dsl;

import java.util.List;
import org.hms.dsl.diagnostics.Diagnostic;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.validation.Feasibility;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.ModesResult;

/** A modes block without errors, as it was written and as the scheduler takes it. Whether it has tables is still open. */
public record CheckedModes(Source source, Entry declaration, Modes modes) {
    public List<String> systemNames() {
        return modes.modes().stream().map(Modes.Mode::name).toList();
    }

    /** The error if there are no tables. */
    public List<Diagnostic> diagnostics(ModesResult result) {
        return result instanceof ModesResult.Refused refused
                ? source.locate(List.of(Feasibility.refusal(declaration, modes, refused)))
                : List.of();
    }
}
