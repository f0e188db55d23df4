package org.hms.scheduler.internal.instance;

import org.hms.scheduler.model.Rational;

/** The terms {@code first + k * step}, rounded to whole numbers; quick where nothing needs rounding. */
public final class Progression {
    private final Rational first;
    private final Rational step;
    private final boolean whole;

    public Progression(Rational first, Rational step) {
        this.first = first;
        this.step = step;
        whole = first.isInteger() && step.isInteger();
    }

    public long floor(long term) {
        return whole ? exact(term) : first.plus(step.times(term)).floor().longValueExact();
    }

    public long ceil(long term) {
        return whole ? exact(term) : first.plus(step.times(term)).ceil().longValueExact();
    }

    /** The first later term that rounds down to more. The step is positive. */
    public long nextRise(long term) {
        return step.isLessThan(Rational.ONE)
                ? Rational.of(floor(term) + 1).minus(first).over(step).ceil().longValueExact()
                : term + 1;
    }

    private long exact(long term) {
        return first.numerator().longValueExact() + term * step.numerator().longValueExact();
    }
}
