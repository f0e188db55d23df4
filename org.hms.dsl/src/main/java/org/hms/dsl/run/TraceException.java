package org.hms.dsl.run;

import java.io.Serial;

/** A trace is cut, damaged, or of another table. */
public final class TraceException extends Exception {
    public static final String CODE = "invalid-trace";

    @Serial
    private static final long serialVersionUID = 1;

    private final int line;

    TraceException(int line, String message) {
        super(message);
        this.line = line;
    }

    public int line() {
        return line;
    }
}
