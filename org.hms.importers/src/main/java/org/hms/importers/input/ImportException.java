package org.hms.importers.input;

/** A file that cannot be imported. The message names the cause and what settles it. */
public final class ImportException extends Exception {
    /** The diagnostic code of these errors. */
    public static final String CODE = "import-failed";

    private static final long serialVersionUID = 1L;

    private final String file;
    private final int line;

    public ImportException(String file, int line, String message) {
        super(Foreign.oneLine(message));
        this.file = file;
        this.line = line;
    }

    /** Returns the file, as the caller named it. */
    public String file() {
        return file;
    }

    /** Returns the line, counted from 1; 1 where the file has no lines or the cause no place. */
    public int line() {
        return line;
    }
}
