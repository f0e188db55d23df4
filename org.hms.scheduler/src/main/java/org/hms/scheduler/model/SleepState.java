package org.hms.scheduler.model;

import org.jspecify.annotations.Nullable;

/**
 * A state in which a core, or a cluster's own logic, draws less than when it is awake.
 *
 * @param residency the length of a sleep, entry and exit included, that costs the same as staying awake
 * @param longest the longest sleep that its timer allows, if it has a limit
 */
public record SleepState(
        String name,
        Rational power,
        Rational entry,
        Rational exit,
        Rational residency,
        @Nullable Rational longest) {
    public SleepState {
        Require.notNegative("The power of sleep state " + name, power);
        Require.notNegative("The entry time of sleep state " + name, entry);
        Require.notNegative("The exit time of sleep state " + name, exit);
        Require.that(
                !residency.isLessThan(entry.plus(exit)),
                "The residency of sleep state " + name + " is under its entry plus exit; raise it");
        Require.that(
                longest == null || longest.signum() > 0 && !longest.isLessThan(entry.plus(exit)),
                "The longest sleep of state " + name + " is 0 or under its entry plus exit; raise it");
    }

    /** A state that may last any time. */
    public SleepState(String name, Rational power, Rational entry, Rational exit, Rational residency) {
        this(name, power, entry, exit, residency, null);
    }

    /** The shortest sleep that is allowed: entry plus exit. */
    public Rational shortest() {
        return entry.plus(exit);
    }
}
