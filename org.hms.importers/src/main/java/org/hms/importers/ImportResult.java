package org.hms.importers;

import java.util.List;

/**
 * An imported model.
 *
 * @param text formatted .hms text, which repeats each warning as a comment
 * @param warnings whatever was assumed or left out
 */
public record ImportResult(String text, List<Warning> warnings) {
    /** Copies the list. */
    public ImportResult {
        warnings = List.copyOf(warnings);
    }

    /**
     * Something assumed or left out.
     *
     * @param file the file, as the caller named it
     * @param line the line, counted from 1
     * @param code {@code import-assumed} or {@code import-omitted}
     * @param message one line of text
     */
    public record Warning(String file, int line, String code, String message) {}
}
