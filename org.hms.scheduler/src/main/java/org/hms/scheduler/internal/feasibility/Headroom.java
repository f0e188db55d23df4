package org.hms.scheduler.internal.feasibility;

import java.math.MathContext;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Rational;

/**
 * Proven bounds on the factor by which all execution times could grow.
 *
 * @param least a schedule exists up to this factor
 * @param limit none exists beyond its ratio
 */
record Headroom(Rational least, Overload limit) {

    /** Bounds within this factor agree to the six digits that are shown. */
    private static final Rational CLOSE = Rational.of(1_000_001, 1_000_000);

    static Headroom exactly(Overload limit) {
        return new Headroom(limit.ratio(), limit);
    }

    static Headroom atMost(Overload limit) {
        return new Headroom(Rational.ZERO, limit);
    }

    Analysis.Verdict verdict() {
        if (limit.isOverloaded()) {
            return Analysis.Verdict.INFEASIBLE;
        }
        return least.isLessThan(Rational.ONE) ? Analysis.Verdict.UNDECIDED : Analysis.Verdict.FEASIBLE;
    }

    boolean isDecided() {
        return verdict() != Analysis.Verdict.UNDECIDED;
    }

    /** Whether the bounds agree to six digits, and on the verdict. */
    boolean isExact() {
        return isDecided() && !limit.ratio().isMoreThan(least.times(CLOSE));
    }

    /** The tighter bounds of both. On a tie this one's limit stays. */
    Headroom and(Headroom other) {
        return new Headroom(
                least.max(other.least), other.limit.ratio().isLessThan(limit.ratio()) ? other.limit : limit);
    }

    Headroom atLeast(Rational factor) {
        return new Headroom(least.max(factor), limit);
    }

    /** The upper bound, without the noise that a linear program leaves in its last digits. */
    Rational figure() {
        if (!isExact()) {
            return limit.ratio();
        }
        Rational round = Rational.of(limit.ratio().toDecimal(new MathContext(6)));
        return limit.linear() || round.isLessThan(least) || round.isMoreThan(limit.ratio()) ? limit.ratio() : round;
    }
}
