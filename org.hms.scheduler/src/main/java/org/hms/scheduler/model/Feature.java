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
    CHAIN_BOUNDS
}
