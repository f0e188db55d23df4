package org.hms.scheduler.internal.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Wait;

/** A valid table as if it had been playing since time 0: what it is doing at any moment. */
final class Mode {
    /** Stretches that recur in every pass, and may overlap. */
    static final class Stretches {
        private final long horizon;

        /** By start, the latest end of those that start no later. */
        private final NavigableMap<Long, Long> reach = new TreeMap<>();

        private Stretches(List<Stretch> stretches, long horizon) {
            this.horizon = horizon;
            for (Stretch stretch : stretches) {
                long start = Math.floorMod(stretch.start(), horizon);
                long end = start + stretch.end() - stretch.start();
                reach.merge(start, end, Math::max);
                reach.merge(-horizon, end - horizon, Math::max);
            }
            long latest = Long.MIN_VALUE;
            for (Map.Entry<Long, Long> entry : reach.entrySet()) {
                latest = Math.max(latest, entry.getValue());
                entry.setValue(latest);
            }
        }

        /** Whether one has started before the moment and ends after it. */
        boolean holds(long moment) {
            return Objects.requireNonNull(reach.lowerEntry(moment % horizon)).getValue() > moment % horizon;
        }
    }

    final Specification system;
    final long horizon;

    /** The jobs, and each stretch from a job's start to the end of one that waits for it. */
    final Stretches work;

    /** By task, each stretch from the start of one of its jobs to the end of one that comes after it. */
    final Map<String, Stretches> following = new LinkedHashMap<>();

    /** By core that has slices, and for a shared clock by cluster too, their frequencies by their starts. */
    final Map<Audit.Core, NavigableMap<Long, Rational>> cores = new LinkedHashMap<>();

    private final Map<String, NavigableMap<Long, Rational>> clusters = new HashMap<>();
    private final Map<Audit.Core, Rational> latencies = new HashMap<>();
    private final Findings findings;

    Mode(Verifier.Checked checked) {
        system = checked.system();
        horizon = checked.schedule().horizonTicks();
        findings = checked.findings();
        List<Stretch> busy = new ArrayList<>();
        findings.times
                .values()
                .forEach(jobs -> IntStream.range(0, jobs.count())
                        .forEach(job -> busy.add(new Stretch(jobs.start(job), jobs.end(job), jobs))));
        Set<Rule> waited = system.waits().stream().map(Wait::precedence).collect(Collectors.toSet());
        Map<String, List<Stretch>> after = new LinkedHashMap<>();
        for (Rule rule : system.rules().stream()
                .filter(rule -> rule.keyword().equals(Rule.AFTER))
                .toList()) {
            JobTimes later = times(rule.owner());
            JobTimes earlier = times(Objects.requireNonNull(rule.target()));
            List<Stretch> own =
                    waited.contains(rule) ? busy : after.computeIfAbsent(earlier.task.name(), key -> new ArrayList<>());
            IntStream.range(0, later.count())
                    .forEach(job ->
                            own.add(new Stretch(earlier.start(earlier.awaitedBy(later, job)), later.end(job), rule)));
        }
        work = new Stretches(busy, horizon);
        after.forEach((task, own) -> following.put(task, new Stretches(own, horizon)));
        for (Slice slice : checked.schedule().slices()) {
            cores.computeIfAbsent(new Audit.Core(slice.cluster(), slice.core()), key -> new TreeMap<>())
                    .put(slice.start(), slice.frequency());
            clusters.computeIfAbsent(slice.cluster(), key -> new TreeMap<>()).put(slice.start(), slice.frequency());
        }
        IntStream.range(0, system.interrupts().size())
                .forEach(index -> latencies.put(
                        system.interrupts().get(index).core(),
                        checked.audit().interrupts().get(index).latency()));
    }

    JobTimes times(String task) {
        return Objects.requireNonNull(findings.times.get(task));
    }

    /** The release, in ticks, of the task's last job that has ended. */
    Rational lastEnded(String task, long moment) {
        return times(task).release(times(task).lastEndedBy(moment));
    }

    /** That of the last slice before the moment on the core's clock; the top one if it has none. */
    Rational frequency(Cluster cluster, Audit.Core core, long moment) {
        NavigableMap<Long, Rational> slices = cluster.sharedClock() ? clusters.get(cluster.name()) : cores.get(core);
        return slices == null
                ? cluster.topFrequency()
                : Objects.requireNonNullElse(slices.lowerEntry(moment % horizon), slices.lastEntry())
                        .getValue();
    }

    /** In ticks, on a core that has slices. */
    long untilNextSlice(Audit.Core core, long moment) {
        NavigableMap<Long, Rational> slices = Objects.requireNonNull(cores.get(core));
        return Objects.requireNonNullElse(slices.ceilingKey(moment % horizon), slices.firstKey() + horizon)
                - moment % horizon;
    }

    Rational latency(Audit.Core core) {
        return latencies.getOrDefault(core, Rational.ZERO);
    }

    /** The longest by which interrupts can delay a start of the task. */
    Rational lateness(String task) {
        return findings.delays.getOrDefault(task, Rational.ZERO);
    }
}
