package org.hms.dsl.resolved;

import java.util.Optional;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.units.Property;
import org.hms.dsl.units.Unit;
import org.hms.scheduler.model.Rational;

/**
 * A quantity in its place.
 *
 * @param amount in seconds, hertz, watts or volts; empty if it has an error
 * @param unit the one in which it is written, if it has one
 * @param text as messages show it
 */
public record Value(Property property, Optional<Rational> amount, Optional<Unit> unit, String text, Origin origin) {
    public Region region() {
        return origin.whole();
    }
}
