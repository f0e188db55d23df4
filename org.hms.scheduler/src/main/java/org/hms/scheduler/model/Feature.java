package org.hms.scheduler.model;

/**
 * Something that a {@link Specification} can ask for, beyond independent periodic tasks and single jobs on levels. Each
 * strategy of the search declares the features that it honours, and is never handed another.
 */
public enum Feature {
    RANGES,
    /** Tasks that draw their own power. */
    OWN_POWER,
    /** Time for dispatching, migrating or changing a frequency. */
    OVERHEADS,
    SPORADIC,
    SLEEP,
    PRECEDENCE,
    NONPREEMPTION,
    PINNING,
    RESOURCES,
    START_JITTER,
    CHAIN_BOUNDS,
    /** Tasks that need a least or an exact frequency. */
    NEEDED_FREQUENCY,
    /** Least times between jobs, and the devices that are held meanwhile. */
    WAITS,
    INTERRUPTS,
    /** A chain with a bound has a step that is a logical channel. */
    LOGICAL_CHAINS,
    /** What the other modes ask of a mode. */
    CHANGE_POINTS,
    /** The table is planned for its typical energy. */
    TYPICAL_TIMES,
    /** No strategy sees this: the search hands them {@link Specification#withMarginInTimes()}. */
    MARGIN
}
