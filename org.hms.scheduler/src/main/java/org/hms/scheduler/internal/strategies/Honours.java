package org.hms.scheduler.internal.strategies;

import java.util.Set;
import java.util.stream.Stream;
import org.hms.scheduler.model.Feature;

/** The features that each engine honours. They are listed one by one, so that no engine is taken to honour a new one. */
final class Honours {
    /** The linear program, whose jobs may pause and move at no cost. */
    static final Set<Feature> FLUID = Set.of(Feature.RANGES, Feature.OWN_POWER);

    /** The engines that start from that program and pay for every slice. */
    static final Set<Feature> INDEPENDENT = with(FLUID, Feature.OVERHEADS);

    /** The exhaustive search, which counts ticks. */
    static final Set<Feature> TICKS = Set.of(
            Feature.OWN_POWER,
            Feature.OVERHEADS,
            Feature.SLEEP,
            Feature.PRECEDENCE,
            Feature.NONPREEMPTION,
            Feature.PINNING,
            Feature.RESOURCES,
            Feature.START_JITTER,
            Feature.CHAIN_BOUNDS);

    /** Bookings that mend a table of independent tasks, which has no time for interrupts. */
    static final Set<Feature> MENDED = with(
            TICKS,
            Feature.RANGES,
            Feature.NEEDED_FREQUENCY,
            Feature.WAITS,
            Feature.LOGICAL_CHAINS,
            Feature.CHANGE_POINTS,
            Feature.TYPICAL_TIMES);

    /** The list scheduler and the local search, which book each job on cores. */
    static final Set<Feature> BOOKINGS = with(MENDED, Feature.INTERRUPTS);

    /** Bounds and refutations, which may leave out what only makes a table harder; and the reservations, which hand all else on. */
    static final Set<Feature> RELAXED = with(BOOKINGS, Feature.SPORADIC);

    private Honours() {}

    static Set<Feature> with(Set<Feature> some, Feature... more) {
        return Set.copyOf(Stream.concat(some.stream(), Stream.of(more)).toList());
    }
}
