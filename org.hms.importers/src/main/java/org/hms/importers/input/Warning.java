package org.hms.importers.input;

import org.hms.dsl.diagnostics.Codes;

/**
 * Something assumed or left out.
 *
 * @param file the file, as the caller named it
 * @param line the line, counted from 1
 * @param code {@code import-assumed}, {@code import-omitted}, or {@code unresolved} if it could make a table unsafe
 * @param message one line of text
 */
public record Warning(String file, int line, String code, String message) {
    /** Whether the model has an {@code unresolved} line for it. */
    public boolean isUnresolved() {
        return code.equals(Codes.UNRESOLVED);
    }
}
