package org.hms.dsl.generator;

import java.math.BigDecimal;
import org.hms.dsl.units.Unit;
import org.hms.scheduler.model.Rational;

/** Writes numbers of ticks exactly in a unit of time. */
final class TickScale {
    private final BigDecimal tick;

    /** The tick if it is a small whole number of the unit, otherwise 0. */
    private final long wholeTick;

    TickScale(Rational tick, Unit unit) {
        Rational scaled = tick.over(unit.toBase(BigDecimal.ONE));
        this.tick = new BigDecimal(Literals.decimal(scaled));
        this.wholeTick = scaled.isInteger() && scaled.numerator().bitLength() < Integer.SIZE
                ? scaled.numerator().longValue()
                : 0;
    }

    String of(long ticks) {
        if (wholeTick > 0 && ticks <= Long.MAX_VALUE / wholeTick) {
            return Long.toString(ticks * wholeTick);
        }
        return tick.multiply(BigDecimal.valueOf(ticks)).stripTrailingZeros().toPlainString();
    }
}
