package org.hms.scheduler.model;

import java.math.BigInteger;
import java.util.List;

/**
 * Whether a system's tasks fit, in continuous time and without overheads.
 *
 * @param headroom the factor by which all execution times could grow; below 1 if infeasible
 * @param headroomIsExact otherwise the headroom is a proven lower bound if feasible, and an upper bound if not
 * @param problems {@code infeasible}, {@code too-large}, both or neither
 */
public record Analysis(
        Verdict verdict,
        Rational density,
        Rational capacity,
        Rational hyperperiod,
        Rational horizon,
        BigInteger jobs,
        Rational headroom,
        boolean headroomIsExact,
        List<Problem> problems) {
    public Analysis {
        problems = List.copyOf(problems);
    }

    /** Both decided verdicts are proven in exact arithmetic. */
    public enum Verdict {
        FEASIBLE,
        INFEASIBLE,
        /** Neither is proven; a problem says why. */
        UNDECIDED
    }
}
