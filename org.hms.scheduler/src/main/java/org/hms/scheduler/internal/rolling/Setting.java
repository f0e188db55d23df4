package org.hms.scheduler.internal.rolling;

/**
 * A clock in one stage: at one level up to a tick, and at another or the same from then on.
 *
 * @param previous the level at which the stage before ended
 */
record Setting(int previous, int before, int after, long at) {
    /** The level before the first stage of a half of the table, which the other half decides. */
    static final int UNKNOWN = -1;

    /** The same, where the other half must then end at the level with which this one starts. */
    static final int MATCHED = -2;

    boolean changesAtStart() {
        return previous != before && previous != MATCHED;
    }

    boolean changes() {
        return before != after;
    }

    /** One level throughout. */
    Setting holding(int level) {
        return new Setting(previous, level, level, at);
    }

    /** The highest level between two ticks. */
    int highest(long from, long to) {
        return to <= at ? before : from >= at ? after : Math.max(before, after);
    }

    /** This setting if its change lies between two ticks, and otherwise the level that it has there. */
    Setting within(long from, long to) {
        return at <= from ? holding(after) : at >= to ? holding(before) : this;
    }
}
