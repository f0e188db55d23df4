package org.hms.scheduler.internal.instance;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;

/** Puts a sleep in every gap of a table in which one pays, in O(n log n) for n slices. */
public final class SleepPlan {
    private final Cluster cluster;
    private final IdleCost cost;
    private final long horizon;

    /** By core, its gaps' ends by their starts. */
    private final List<NavigableMap<Long, Long>> gaps = new ArrayList<>();

    private final List<Set<Long>> asleep = new ArrayList<>();

    private SleepPlan(Specification system, Cluster cluster) {
        this.cluster = cluster;
        cost = new IdleCost(system, cluster);
        horizon = system.horizonTicks();
    }

    /** In order of cluster, core and start, with a cluster's own sleeps after its cores'. */
    public static List<Sleep> of(Specification system, List<Slice> slices) {
        List<Sleep> sleeps = new ArrayList<>();
        for (Cluster cluster : system.platform().clusters()) {
            if (system.power(cluster.name()).canSleep()) {
                new SleepPlan(system, cluster)
                        .fill(
                                slices.stream()
                                        .filter(slice -> slice.cluster().equals(cluster.name()))
                                        .sorted(Comparator.comparingLong(Slice::start))
                                        .toList(),
                                sleeps);
            }
        }
        return sleeps;
    }

    private void fill(List<Slice> byStart, List<Sleep> sleeps) {
        Map<Integer, List<Slice>> byCore = byStart.stream().collect(Collectors.groupingBy(Slice::core));
        for (int core = 0; core < cluster.cores() && cost.needsCoresAsleep(); core++) {
            NavigableMap<Long, Long> own = gaps(byCore.getOrDefault(core, List.of()));
            gaps.add(own);
            Set<Long> paying = new TreeSet<>(own.keySet());
            paying.removeIf(start -> cost.coreSaving(own.getOrDefault(start, start) - start) <= 0);
            asleep.add(paying);
        }
        List<Sleep> together = new ArrayList<>();
        gaps(byStart)
                .forEach((start, end) -> cost.forCluster(end - start)
                        .filter(choice -> takeCoresAlong(start, choice.saving()))
                        .ifPresent(
                                choice -> together.add(new Sleep(cluster.name(), null, start, end, choice.state()))));
        for (int core = 0; core < gaps.size(); core++) {
            for (long start : asleep.get(core)) {
                long end = gaps.get(core).getOrDefault(start, start);
                sleeps.add(new Sleep(
                        cluster.name(),
                        core,
                        start,
                        end,
                        cost.forCore(end - start).orElseThrow().state()));
            }
        }
        sleeps.addAll(together);
    }

    private NavigableMap<Long, Long> gaps(List<Slice> byStart) {
        NavigableMap<Long, Long> found = new TreeMap<>();
        long busyUntil = byStart.isEmpty() ? 0 : byStart.get(0).start();
        for (Slice slice : byStart) {
            if (slice.start() > busyUntil) {
                found.put(busyUntil, slice.start());
            }
            busyUntil = Math.max(busyUntil, slice.end());
        }
        long again = horizon + (byStart.isEmpty() ? 0 : byStart.get(0).start());
        if (again > busyUntil) {
            found.put(busyUntil % horizon, busyUntil % horizon + again - busyUntil);
        }
        return found;
    }

    /** Puts every core to sleep in its gap round the time, unless one cannot or their losses outweigh the saving. */
    private boolean takeCoresAlong(long time, double saving) {
        double net = saving;
        List<Long> starts = new ArrayList<>();
        for (int core = 0; core < gaps.size(); core++) {
            Map.Entry<Long, Long> before = gaps.get(core).floorEntry(time);
            Map.Entry<Long, Long> gap = before != null ? before : gaps.get(core).lastEntry();
            starts.add(gap.getKey());
            if (!asleep.get(core).contains(gap.getKey())) {
                net += cost.forCore(gap.getValue() - gap.getKey())
                        .map(IdleCost.Choice::saving)
                        .orElse(Double.NEGATIVE_INFINITY);
            }
        }
        for (int core = 0; core < gaps.size() && net > 0; core++) {
            asleep.get(core).add(starts.get(core));
        }
        return net > 0;
    }
}
