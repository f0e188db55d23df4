package org.hms.dsl.resolved;

import java.util.Optional;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.units.Dimension;
import org.hms.dsl.units.Unit;
import org.hms.scheduler.model.Rational;

/**
 * A quantity in its place.
 *
 * @param amount in seconds, hertz, watts, volts or joules; empty if it has an error
 * @param dimension as it is written, which matters where a property takes two
 * @param unit the one in which it is written, if it has one
 * @param text as messages show it
 */
public record Value(Optional<Rational> amount, Dimension dimension, Optional<Unit> unit, String text, Origin origin) {
    public Region region() {
        return origin.whole();
    }
}
