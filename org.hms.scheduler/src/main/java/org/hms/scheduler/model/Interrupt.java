package org.hms.scheduler.model;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A routine that comes at any times at least a gap apart, and preempts every task on its core.
 *
 * @param wcet its execution time at speed 1
 * @param priority it preempts the interrupts with a lower one
 * @param takes its execution time at its cluster's top frequency, if that is not what the wcet gives
 */
public record Interrupt(
        String name,
        Rational wcet,
        Rational gap,
        Rational deadline,
        int priority,
        Audit.Core core,
        @Nullable Rational takes)
        implements Part {
    public Interrupt {
        Require.positive("The wcet of interrupt " + name, wcet);
        Require.positive("The gap of interrupt " + name, gap);
        Require.positive("The deadline of interrupt " + name, deadline);
        Require.positive("The time that interrupt " + name + " takes", takes != null ? takes : wcet);
    }

    /** Its execution time at its cluster's top frequency. */
    public Rational timeOn(Platform platform) {
        Cluster cluster = platform.cluster(core.cluster()).orElseThrow();
        return takes != null ? takes : wcet.over(platform.speed(cluster, cluster.topFrequency()));
    }

    /** This interrupt with its execution time multiplied. */
    public Interrupt scaled(Rational factor) {
        return new Interrupt(
                name, wcet.times(factor), gap, deadline, priority, core, takes == null ? null : takes.times(factor));
    }

    @Override
    public Optional<Feature> feature() {
        return Optional.of(Feature.INTERRUPTS);
    }

    @Override
    public String toString() {
        return "interrupt " + name;
    }
}
