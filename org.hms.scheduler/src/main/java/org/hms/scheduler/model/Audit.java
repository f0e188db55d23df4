package org.hms.scheduler.model;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * What the verifier found out about a {@link Schedule}. All but the violations is meaningful for a valid table only.
 *
 * @param violations the first broken rules, each a sentence that names its slices or job
 * @param energy in joules, computed afresh
 * @param provenBound what the table's proof gives, in joules; empty if it has no proof
 * @param chains in the specification's order
 * @param startJitter by periodic task, in the system's order: how far its jobs' delays from release to start differ, in seconds
 * @param pinnedCores by pinned task, in the system's order
 */
public record Audit(
        List<String> violations,
        double energy,
        EnergySplit energySplit,
        Statistics statistics,
        OptionalDouble provenBound,
        List<Latency> chains,
        Map<String, Rational> startJitter,
        Map<String, Core> pinnedCores) {
    public Audit {
        violations = List.copyOf(violations);
        chains = List.copyOf(chains);
        startJitter = Collections.unmodifiableMap(new LinkedHashMap<>(startJitter));
        pinnedCores = Collections.unmodifiableMap(new LinkedHashMap<>(pinnedCores));
    }

    public boolean isValid() {
        return violations.isEmpty();
    }

    /** One core of a cluster. */
    public record Core(String cluster, int index) {}

    /** A job from its start to its end. The ticks run on over the passes of the table, backwards too. */
    public record JobSpan(String task, int job, long start, long end) {}

    /**
     * A chain's latencies, with the jobs that make them, in order of time.
     *
     * @param reactionPath starts with the job of the first task that just misses the event, then its next job
     */
    public record Latency(
            String chain, long reactionTicks, long ageTicks, List<JobSpan> reactionPath, List<JobSpan> agePath) {}

    /**
     * A table's energy in joules. The parts add up to the whole.
     *
     * @param work of cores that run a slice
     * @param idle of cores that are awake with nothing to run
     * @param base of clusters' own logic while it is awake
     * @param sleep of cores and clusters while they sleep
     * @param waking what entering and leaving the sleeps costs on top
     */
    public record EnergySplit(double work, double idle, double base, double sleep, double waking) {}
}
