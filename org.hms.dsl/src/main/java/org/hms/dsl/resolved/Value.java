package org.hms.dsl.resolved;

import java.util.List;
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
 * @param unit the one in which it is written, if it is a literal that has one
 * @param text as messages show it: a literal as it is written, and any other as it is worked out
 * @param constants those that it uses
 */
public record Value(
        Optional<Rational> amount,
        Dimension dimension,
        Optional<Unit> unit,
        String text,
        Form form,
        List<Reference> constants,
        Origin origin) {
    /** How it is written. */
    public enum Form {
        LITERAL,
        CONSTANT,
        FORMULA
    }

    public Region region() {
        return origin.whole();
    }
}
