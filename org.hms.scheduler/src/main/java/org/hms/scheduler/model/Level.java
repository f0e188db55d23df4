package org.hms.scheduler.model;

/** An operating point: a frequency and one busy core's power at it. */
public record Level(Rational frequency, Rational power) {
    public Level {
        Require.positive("A level's frequency", frequency);
        Require.notNegative("A level's power", power);
    }
}
