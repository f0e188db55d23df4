package org.hms.dsl.generator;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.hms.dsl.units.Unit;
import org.hms.scheduler.model.Rational;

/** Writes numbers of ticks in a unit of time: exactly, or to nine places if the tick has no finite decimal. */
final class TickScale {
    private static final int PLACES = 9;

    private final boolean isExact;
    private final BigDecimal tick;

    /** The tick if it is a small whole number of the unit, otherwise 0. */
    private final long wholeTick;

    TickScale(Rational tick, Unit unit) {
        Rational scaled = tick.over(unit.toBase(BigDecimal.ONE));
        this.isExact = scaled.toExactDecimal().isPresent();
        this.tick = new BigDecimal(Literals.decimal(scaled));
        this.wholeTick = scaled.isInteger() && scaled.numerator().bitLength() < Integer.SIZE
                ? scaled.numerator().longValue()
                : 0;
    }

    String of(long ticks) {
        if (wholeTick > 0 && ticks <= Long.MAX_VALUE / wholeTick) {
            return Long.toString(ticks * wholeTick);
        }
        BigDecimal time = tick.multiply(BigDecimal.valueOf(ticks));
        return (isExact ? time : time.setScale(PLACES, RoundingMode.HALF_EVEN))
                .stripTrailingZeros()
                .toPlainString();
    }
}
