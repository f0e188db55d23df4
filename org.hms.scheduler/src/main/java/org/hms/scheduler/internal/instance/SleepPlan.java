package org.hms.scheduler.internal.instance;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Device;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Wait;

/** Puts sleeps in every gap of a table in which they pay, as far as devices and interrupts allow. It takes O(n log n) for n slices. */
public final class SleepPlan {
    /** From one tick to another. One of no length keeps the gaps on its two sides apart. */
    private record Span(long start, long end) {}

    /** @param saving in watts times ticks; negative for a sleep that is worth it only if the cluster sleeps too */
    private record Nap(long start, long end, String state, double saving) {}

    private final Specification system;
    private final Cluster cluster;
    private final long horizon;

    /** By state, the holds that forbid it: their ends by their starts, over the passes round the first. */
    private final Map<String, NavigableMap<Long, Long>> forbidden = new HashMap<>();

    private SleepPlan(Specification system, Cluster cluster) {
        this.system = system;
        this.cluster = cluster;
        horizon = system.horizonTicks();
    }

    /** With no sleep that could delay an interrupt. */
    public static List<Sleep> of(Specification system, List<Slice> slices) {
        return of(system, InterruptTerms.quickest(system), slices);
    }

    /** In order of cluster, core and start, with a cluster's own sleeps after its cores'. */
    public static List<Sleep> of(Specification system, InterruptTerms terms, List<Slice> slices) {
        List<Sleep> sleeps = new ArrayList<>();
        for (Cluster cluster : system.platform().clusters()) {
            if (system.power(cluster.name()).canSleep()) {
                SleepPlan plan = new SleepPlan(system, cluster);
                system.waits().forEach(wait -> plan.noteHolds(wait, slices));
                plan.fill(terms, slices, sleeps);
            }
        }
        return sleeps;
    }

    private void noteHolds(Wait wait, List<Slice> slices) {
        List<String> states = Stream.ofNullable(wait.device())
                .flatMap(name -> system.device(name).orElseThrow().forbids().stream())
                .filter(state -> state.cluster().equals(cluster.name()))
                .map(Device.Forbidden::state)
                .toList();

        long ticks = wait.time().over(system.tick()).ceil().longValueExact();
        for (String state : states) {
            NavigableMap<Long, Long> ends = forbidden.computeIfAbsent(state, key -> new TreeMap<>());
            for (Slices.Span job : Slices.spans(
                            system, system.task(wait.awaited()).orElseThrow(), slices)
                    .values()) {
                long release = job.release().mod(BigInteger.valueOf(horizon)).longValueExact();
                for (long shift = release - 3 * horizon; shift < 2 * horizon; shift += horizon) {
                    hold(ends, shift + job.start(), shift + job.end() + ticks);
                }
            }
        }
    }

    /** Adds a stretch, joined with those that it meets. */
    private static void hold(NavigableMap<Long, Long> ends, long start, long end) {
        long from = start;
        long to = end;
        for (Map.Entry<Long, Long> met = ends.floorEntry(to);
                met != null && met.getValue() >= from;
                met = ends.floorEntry(to)) {
            from = Math.min(from, met.getKey());
            to = Math.max(to, met.getValue());
            ends.remove(met.getKey());
        }
        ends.put(from, to);
    }

    private void fill(InterruptTerms terms, List<Slice> slices, List<Sleep> sleeps) {
        Map<Integer, List<Span>> busy = slices.stream()
                .filter(slice -> slice.cluster().equals(cluster.name()))
                .collect(Collectors.groupingBy(
                        Slice::core,
                        Collectors.mapping(slice -> new Span(slice.start(), slice.end()), Collectors.toList())));
        List<Span> awake = new ArrayList<>();
        busy.values().forEach(awake::addAll);
        List<NavigableMap<Long, Nap>> naps = new ArrayList<>();
        for (int core = 0;
                core < cluster.cores()
                        && !system.power(cluster.name()).coreSleeps().isEmpty();
                core++) {
            IdleCost cost = new IdleCost(system, cluster, terms.power(system, cluster.name(), core));
            NavigableMap<Long, Nap> own = new TreeMap<>();
            gaps(busy.getOrDefault(core, List.of()), false)
                    .forEach(gap -> best(cost, List.of(cost.ofCore), gap).forEach(nap -> own.put(nap.start, nap)));
            naps.add(own);
            awake.addAll(gaps(
                    own.values().stream()
                            .map(nap -> new Span(nap.start, nap.end))
                            .toList(),
                    true));
        }
        Set<Nap> losing = Collections.newSetFromMap(new IdentityHashMap<>());
        IdleCost cost = new IdleCost(system, cluster, terms.power(system, cluster.name(), -1));
        List<Nap> together = gaps(awake, false).stream()
                .flatMap(gap -> best(cost, List.of(cost.ofCluster), gap).stream())
                .sorted(Comparator.comparingLong(Nap::start))
                .filter(nap -> takeCoresAlong(nap, naps, losing))
                .toList();
        for (int core = 0; core < naps.size(); core++) {
            for (Nap nap : naps.get(core).values()) {
                if (nap.saving > 0 || losing.contains(nap)) {
                    sleeps.add(new Sleep(cluster.name(), core, nap.start, nap.end, nap.state));
                }
            }
        }
        together.forEach(nap -> sleeps.add(new Sleep(cluster.name(), null, nap.start, nap.end, nap.state)));
    }

    /** What the spans leave free of the repeating table; if asked, also the moments at which two of them meet. */
    private List<Span> gaps(List<Span> spans, boolean withEmpty) {
        if (spans.isEmpty()) {
            return List.of(new Span(0, horizon));
        }
        List<Span> gaps = new ArrayList<>();
        long busyUntil = spans.stream().mapToLong(Span::end).max().orElseThrow() - horizon;
        for (Span span :
                spans.stream().sorted(Comparator.comparingLong(Span::start)).toList()) {
            if (span.start > busyUntil || withEmpty && span.end - span.start < horizon) {
                long start = Math.floorMod(busyUntil, horizon);
                gaps.add(new Span(start, start + span.start - busyUntil));
            }
            busyUntil = Math.max(busyUntil, span.end);
        }
        return gaps;
    }

    /** The sleeps that save most in a gap: those of one state, and the best of the others where a hold forbids that. Empty if none fits. */
    private List<Nap> best(IdleCost cost, List<IdleCost.State> states, Span gap) {
        List<Nap> best = List.of();
        for (IdleCost.State state : states) {
            NavigableMap<Long, Long> holds = forbidden.getOrDefault(state.name(), Collections.emptyNavigableMap());
            List<IdleCost.State> others = holds.isEmpty()
                    ? List.of()
                    : states.stream().filter(other -> !other.equals(state)).toList();
            List<Nap> naps = new ArrayList<>();
            long covered = gap.start;
            for (long from = gap.start; from < gap.end; ) {
                Map.Entry<Long, Long> before = holds.floorEntry(from);
                from = before == null ? from : Math.max(from, before.getValue());
                long to = Math.min(gap.end, Objects.requireNonNullElse(holds.higherKey(from), gap.end));
                long sleeps = from < to ? cost.sleeps(state, to - from) : 0;
                double saving = cost.saving(state, to - from, sleeps);
                if (sleeps > 0 && (saving > 0 || to - from == gap.end - gap.start)) {
                    naps.addAll(best(cost, others, new Span(covered, from)));
                    long length = to - from == horizon ? horizon : Math.min(to - from, sleeps * state.longest());
                    for (long index = 0; index < sleeps; index++) {
                        long own = length / sleeps + (index < length % sleeps ? 1 : 0);
                        naps.add(new Nap(from % horizon, from % horizon + own, state.name(), saving / sleeps));
                        from += own;
                    }
                    covered = from;
                }
                from = Math.max(from, to);
            }
            if (!naps.isEmpty()) {
                naps.addAll(best(cost, others, new Span(covered, gap.end)));
                best = best.isEmpty() || worth(naps) > worth(best) ? naps : best;
            }
        }
        return best;
    }

    /** What the sleeps that pay save, or else the least loss. */
    private static double worth(List<Nap> naps) {
        double gain = naps.stream().mapToDouble(nap -> Math.max(0, nap.saving)).sum();
        return gain > 0 ? gain : naps.stream().mapToDouble(Nap::saving).sum();
    }

    /** Whether the cluster's sleep pays for those of its cores' sleeps round it that do not pay by themselves. If so, it notes them. */
    private static boolean takeCoresAlong(Nap together, List<NavigableMap<Long, Nap>> naps, Set<Nap> losing) {
        List<Nap> needed = naps.stream()
                .map(own -> Objects.requireNonNullElse(own.floorEntry(together.start), own.lastEntry())
                        .getValue())
                .filter(nap -> nap.saving <= 0 && !losing.contains(nap))
                .toList();
        boolean pays =
                together.saving + needed.stream().mapToDouble(Nap::saving).sum() > 0;
        if (pays) {
            losing.addAll(needed);
        }
        return pays;
    }
}
