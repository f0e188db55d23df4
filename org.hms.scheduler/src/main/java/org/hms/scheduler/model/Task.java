package org.hms.scheduler.model;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A source of jobs with hard deadlines.
 *
 * @param wcet a job's execution time at speed 1
 * @param period the period, a sporadic task's least gap between arrivals, or 0 for a single job
 * @param deadline counted from a job's release
 * @param offset the first release; 0 for a sporadic task
 * @param onlyOn the one cluster that may run it, if any
 * @param takes by cluster name, a job's execution time at that cluster's top frequency
 */
public record Task(
        String name,
        Kind kind,
        Rational wcet,
        Rational period,
        Rational deadline,
        Rational offset,
        @Nullable String onlyOn,
        Map<String, Rational> takes) {

    /** How jobs arrive. */
    public enum Kind {
        PERIODIC,
        SPORADIC,
        SINGLE
    }

    public Task {
        Require.positive("A task's wcet", wcet);
        Require.positive("A task's deadline", deadline);
        Require.notNegative("A task's offset", offset);
        if (kind == Kind.SINGLE) {
            Require.that(period.signum() == 0, "A single job has no period; pass 0");
        } else {
            Require.positive("A task's period", period);
        }
        Require.that(kind != Kind.SPORADIC || offset.signum() == 0, "A sporadic task has no offset; pass 0");
        takes = takes.isEmpty() ? Map.of() : Collections.unmodifiableMap(new TreeMap<>(takes));
        takes.values().forEach(time -> Require.positive("A task's time on a cluster", time));
    }

    public static Task periodic(String name, Rational wcet, Rational period, Rational deadline, Rational offset) {
        return new Task(name, Kind.PERIODIC, wcet, period, deadline, offset, null, Map.of());
    }

    public static Task sporadic(String name, Rational wcet, Rational gap, Rational deadline) {
        return new Task(name, Kind.SPORADIC, wcet, gap, deadline, Rational.ZERO, null, Map.of());
    }

    public static Task single(String name, Rational wcet, Rational arrival, Rational deadline) {
        return new Task(name, Kind.SINGLE, wcet, Rational.ZERO, deadline, arrival, null, Map.of());
    }

    /** The wcet over the shorter of deadline and period. */
    public Rational density() {
        return wcet.over(kind == Kind.SINGLE ? deadline : deadline.min(period));
    }

    /** The wcet over the period; 0 for a single job. */
    public Rational utilisation() {
        return kind == Kind.SINGLE ? Rational.ZERO : wcet.over(period);
    }

    /** When a job is released. For a sporadic task this is the densest pattern that starts at 0. */
    public Rational release(long job) {
        return offset.plus(period.times(job));
    }

    public boolean mayRunOn(Cluster cluster) {
        return onlyOn == null || onlyOn.equals(cluster.name());
    }

    /** A job's execution time at the cluster's top frequency, whether or not it may run there. */
    public Rational timeOn(Platform platform, Cluster cluster) {
        Rational given = takes.get(cluster.name());
        return given != null ? given : wcet.over(platform.speed(cluster, cluster.topFrequency()));
    }

    /** This task with its execution times multiplied, on every cluster. */
    public Task scaled(Rational factor) {
        Map<String, Rational> longer = new TreeMap<>(takes);
        longer.replaceAll((cluster, time) -> time.times(factor));
        return new Task(name, kind, wcet.times(factor), period, deadline, offset, onlyOn, longer);
    }

    /** This task with another wcet; its {@code takes} times stay as they are. */
    public Task withWcet(Rational time) {
        return new Task(name, kind, time, period, deadline, offset, onlyOn, takes);
    }

    public Task withTiming(Rational newPeriod, Rational newDeadline, Rational newOffset) {
        return new Task(name, kind, wcet, newPeriod, newDeadline, newOffset, onlyOn, takes);
    }
}
