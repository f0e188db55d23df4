package org.hms.scheduler.model;

import java.math.BigInteger;
import java.util.List;

/**
 * Whether a system has a table or, for a {@link TaskSystem}, whether its tasks fit in continuous time without overheads.
 *
 * @param headroom the execution times cannot all grow by more than this factor; below 1 if they overload the cores
 * @param headroomIsExact whether they can grow that much in continuous time, without overheads and rules
 * @param problems why there is no table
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

    /** The same figures with another verdict. */
    public Analysis with(Verdict other, List<Problem> otherProblems) {
        return new Analysis(
                other, density, capacity, hyperperiod, horizon, jobs, headroom, headroomIsExact, otherProblems);
    }

    /** Both decided verdicts are proven in exact arithmetic. */
    public enum Verdict {
        FEASIBLE,
        INFEASIBLE,
        /** Neither is proven; a problem says why. */
        UNDECIDED
    }
}
