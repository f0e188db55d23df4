package org.hms.cli.console;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import org.ojalgo.netio.BasicLogger;

/** The numerical doubts of ojAlgo's branch and bound. They are no use to a user, since the verifier settles them. */
public final class SolverLog {
    private SolverLog() {}

    /** ojAlgo logs to the standard error that it first sees, so this must come before any use of it. */
    public static void silence() {
        PrintStream err = System.err;
        System.setErr(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8));
        try {
            BasicLogger.ERROR.println();
        } finally {
            System.setErr(err);
        }
    }
}
