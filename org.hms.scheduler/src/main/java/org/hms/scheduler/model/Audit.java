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
 * @param interrupts in the specification's order
 * @param waits one for each job that waits
 * @param typical the pass in which each job stops after its typical work; the table itself if the specification has no typical
 *     times, margin or interrupts
 */
public record Audit(
        List<String> violations,
        double energy,
        EnergySplit energySplit,
        Statistics statistics,
        OptionalDouble provenBound,
        List<Latency> chains,
        Map<String, Rational> startJitter,
        Map<String, Core> pinnedCores,
        List<Response> interrupts,
        List<Waiting> waits,
        Pass typical) {
    public Audit {
        violations = List.copyOf(violations);
        chains = List.copyOf(chains);
        interrupts = List.copyOf(interrupts);
        waits = List.copyOf(waits);
        startJitter = Collections.unmodifiableMap(new LinkedHashMap<>(startJitter));
        pinnedCores = Collections.unmodifiableMap(new LinkedHashMap<>(pinnedCores));
    }

    public boolean isValid() {
        return violations.isEmpty();
    }

    /** The average power in watts over a long run: typical passes, and each interrupt once in every gap. */
    public double typicalPower() {
        return typical.power + interrupts.stream().mapToDouble(Response::power).sum();
    }

    /** How many seconds the specification's battery lasts at {@link #typicalPower}; empty without a battery. */
    public OptionalDouble batteryLife(Specification specification) {
        return specification.parts(Part.Battery.class).stream()
                .mapToDouble(battery -> battery.capacity().toDouble() / typicalPower())
                .findFirst();
    }

    /**
     * One pass of the table as it is really run.
     *
     * @param energy in joules
     * @param power that energy over the horizon
     * @param slices the table's, each cut short where its job stops
     */
    public record Pass(double energy, double power, List<Slice> slices) {}

    /**
     * How a table serves an interrupt. Times are seconds.
     *
     * @param time its execution time with the margin, at the lowest frequency of its clock
     * @param response the longest from its arrival to its end
     * @param latency the longest by which the interrupts of its core can hold up a task
     * @param power in watts, what it and the waking for it add if it comes once in every gap
     */
    public record Response(String interrupt, Rational time, Rational response, Rational latency, double power) {}

    /** One wait: from the end of the awaited job until this tick. Its device is held from that job's start. */
    public record Waiting(Wait rule, JobSpan awaited, long until) {}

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
     * @param devices of devices while jobs wait for them
     */
    public record EnergySplit(double work, double idle, double base, double sleep, double waking, double devices) {}
}
