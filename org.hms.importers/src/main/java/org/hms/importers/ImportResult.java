package org.hms.importers;

import java.util.List;
import org.hms.importers.input.Warning;

/**
 * An imported model.
 *
 * @param text formatted .hms text, which repeats each warning as a comment or as an {@code unresolved} line
 * @param warnings whatever was assumed or left out
 */
public record ImportResult(String text, List<Warning> warnings) {
    /** Copies the list. */
    public ImportResult {
        warnings = List.copyOf(warnings);
    }
}
