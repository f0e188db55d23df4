package org.hms.scheduler.internal.feasibility;

import java.math.MathContext;
import java.math.RoundingMode;
import java.util.BitSet;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Rational;

/** The exact test for tasks that all run alike. The headroom follows by Newton's method on minimum cuts. */
final class FlowAnalysis {
    /** A flow this far under a cut's ratio proves the ratio to seven digits, and is easier to find. */
    private static final Rational JUST_UNDER = Rational.of(9_999_999, 10_000_000);

    /** A short factor keeps the flow's amounts within 61 bits. */
    private static final MathContext DIGITS = new MathContext(9, RoundingMode.FLOOR);

    private FlowAnalysis() {}

    static Headroom run(Workload workload, Cores cores, Headroom known, boolean findHeadroom, Monitor monitor) {
        Cuts cuts = new Cuts(workload);
        BitSet all = new BitSet();
        all.set(0, workload.jobs());
        Headroom headroom =
                cuts.tightest(all, cores).map(Headroom::atMost).map(known::and).orElse(known);
        // Each overloaded set lies within the one before, so only that one needs another flow.
        BitSet jobs = all;
        Rational tried = null;
        while (findHeadroom ? !headroom.isExact() : tried == null) {
            Rational limit = headroom.limit().ratio();
            Rational factor = findHeadroom ? Rational.of(limit.times(JUST_UNDER).toDecimal(DIGITS)) : Rational.ONE;
            factor = limit.isLessThan(Rational.ONE) ? factor : factor.max(Rational.ONE);
            if (tried != null && !factor.isLessThan(tried)) {
                break;
            }
            tried = factor;
            BitSet overloaded = new UniformFlow(workload, cores, jobs, factor).overloaded(monitor);
            if (overloaded.isEmpty()) {
                return headroom.atLeast(factor);
            }
            jobs = overloaded;
            headroom = cuts.tightest(jobs, cores)
                    .map(Headroom::atMost)
                    .map(headroom::and)
                    .orElse(headroom);
        }
        return headroom;
    }
}
