package org.hms.scheduler.model;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * What the verifier found out about a {@link Table}. All but the violations is meaningful for a valid table only. Only
 * the scheduler implements this, and later releases may add methods.
 */
public interface Audit {
    /** The broken rules, the energy and the counts. */
    Verification verification();

    /** The bound that the table's proof gives, in joules; empty if it has no proof. */
    OptionalDouble provenBound();

    EnergySplit energy();

    /** In the specification's order. */
    List<Latency> chains();

    /** By periodic task, in the system's order: how far its jobs' delays from release to start differ, in seconds. */
    Map<String, Rational> startJitter();

    /** By pinned task, in the system's order. */
    Map<String, Core> pinnedCores();

    /** One core of a cluster. */
    record Core(String cluster, int index) {}

    /** A job from its start to its end. The ticks run on over the passes of the table, backwards too. */
    record JobSpan(String task, int job, long start, long end) {}

    /**
     * A chain's latencies, with the jobs that make them, in order of time.
     *
     * @param reactionPath starts with the job of the first task that just misses the event, then its next job
     */
    record Latency(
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
    record EnergySplit(double work, double idle, double base, double sleep, double waking) {}
}
