package org.hms.scheduler.model;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What the changes between {@link Modes} ask of one mode's table. The scheduler adds this part itself, and it is no part of the API.
 *
 * @param windows by task, where in its window each job must lie; the list repeats
 * @param delays the start delays of tasks that go on, as other modes' tables have them
 * @param switching the clusters whose interrupts must allow for a switch, since another mode may use another frequency
 * @param fixed the cores whose interrupts cannot, and the one frequency that they have in all modes
 */
public record ChangeTerms(
        List<Points> points,
        Map<String, List<Window>> windows,
        List<Delays> delays,
        Set<String> switching,
        Map<Audit.Core, Rational> fixed)
        implements Part {
    /** Of a system that is no mode. */
    public static final ChangeTerms NONE = new ChangeTerms(List.of(), Map.of(), List.of(), Set.of(), Map.of());

    /**
     * Moments that no job or wait may cross.
     *
     * @param guards by core, the ticks after each in which it starts no slice
     * @param dropped the tasks whose jobs may never have run, so that none lies between one of those and a job that comes after it
     */
    public record Points(long cycle, List<Long> ticks, Map<Audit.Core, Long> guards, Set<String> dropped) {}

    /** In ticks after the first of the job's own window. */
    public record Window(long from, long until) {}

    /**
     * In seconds.
     *
     * @param latency of the task's cores in that mode
     * @param bound on its start jitter over both tables
     */
    public record Delays(String task, Rational least, Rational most, Rational latency, Rational bound) {}

    /** The frequency that a cluster's cores with interrupts must keep, if any. */
    public Optional<Rational> fixedIn(String cluster) {
        return fixed.entrySet().stream()
                .filter(entry -> entry.getKey().cluster().equals(cluster))
                .map(Map.Entry::getValue)
                .findFirst();
    }

    @Override
    public Optional<Feature> feature() {
        return Optional.of(Feature.CHANGE_POINTS);
    }

    @Override
    public String toString() {
        return "changes of mode";
    }
}
