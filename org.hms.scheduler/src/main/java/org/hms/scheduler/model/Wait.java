package org.hms.scheduler.model;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A least time from the end of a job to the start of the one that comes after it.
 *
 * @param device held from the start of the awaited job until the time is over
 */
public record Wait(
        String task,
        String awaited,
        Rational time,
        @Nullable String device) implements Part {
    public Wait {
        Require.notNegative("The wait of " + task, time);
    }

    /** The rule that it lengthens. */
    public Rule precedence() {
        return new Rule(Rule.AFTER, task, awaited, null);
    }

    @Override
    public List<String> tasks() {
        return List.of(task, awaited);
    }

    @Override
    public Optional<Feature> feature() {
        return Optional.of(Feature.WAITS);
    }

    @Override
    public String toString() {
        return precedence() + " waits " + Quantities.time(time) + (device == null ? "" : " for " + device);
    }
}
