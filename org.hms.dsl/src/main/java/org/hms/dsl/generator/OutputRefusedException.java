package org.hms.dsl.generator;

import java.io.IOException;
import java.io.Serial;
import org.hms.scheduler.model.Problem;

/** An output that was asked for cannot be made for this system. */
public final class OutputRefusedException extends IOException {
    @Serial
    /** The code of a port that cannot run a table. */
    public static final String WRONG_PORT = "wrong-port";

    private static final long serialVersionUID = 1;

    private final transient Problem problem;

    OutputRefusedException(Problem problem) {
        super(problem.message() + " " + problem.advice());
        this.problem = problem;
    }

    public Problem problem() {
        return problem;
    }
}
