package org.hms.scheduler.internal.fluid.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.relaxation.Grouping;

/**
 * A way to lay phases out in time. Each frame gets its part of every phase.
 *
 * @param pools within a frame, phases may move between the intervals of one of these groups
 * @param frame the least length of a frame; 0 makes each interval one, which keeps the optimum
 * @param shortest a phase shorter than this gives its time to the longest of its pool and frame
 * @param mirrored whether every other frame has the reverse order, which halves the frequency changes. If not, each starts
 *     with its fastest phase, which serves a dense job that is released there.
 */
public record Layout(Grouping pools, long frame, long shortest, boolean mirrored) {
    private static final Comparator<List<Integer>> SLOWEST_FIRST =
            (first, second) -> Arrays.compare(first.toArray(Integer[]::new), second.toArray(Integer[]::new));

    /** A mirrored one. */
    public Layout(Grouping pools, long frame, long shortest) {
        this(pools, frame, shortest, true);
    }

    /** The phases by the tick at which they start. Takes each group's phases with their shares of its time. */
    public NavigableMap<Long, List<Integer>> starts(Grouping grouping, List<Map<List<Integer>, Double>> shares) {
        Workload base = pools.workload();
        NavigableMap<Long, List<Integer>> starts = new TreeMap<>();
        boolean reversed = false;
        for (int from = 0; from < base.intervals(); reversed = !reversed) {
            Map<Integer, List<Integer>> parts = new TreeMap<>();
            int to = from;
            do {
                parts.computeIfAbsent(pools.of(to), key -> new ArrayList<>()).add(to++);
            } while (to < base.intervals() && frame > 0 && base.point(to) / frame == base.point(from) / frame);
            for (List<Integer> intervals : parts.values()) {
                NavigableMap<List<Integer>, Double> time = new TreeMap<>(SLOWEST_FIRST);
                for (int interval : intervals) {
                    shares.get(grouping.of(interval))
                            .forEach((phase, share) -> time.merge(phase, share * base.length(interval), Double::sum));
                }
                dropShort(time);
                lay(intervals, reversed || !mirrored ? time.descendingMap() : time, starts);
            }
            from = to;
        }
        return starts;
    }

    private void dropShort(Map<List<Integer>, Double> time) {
        List<Integer> longest =
                Collections.max(time.entrySet(), Map.Entry.comparingByValue()).getKey();
        for (List<Integer> phase : List.copyOf(time.keySet())) {
            if (!phase.equals(longest) && time.getOrDefault(phase, 0.0) < shortest) {
                time.merge(longest, Objects.requireNonNull(time.remove(phase)), Double::sum);
            }
        }
    }

    private void lay(
            List<Integer> intervals, NavigableMap<List<Integer>, Double> time, Map<Long, List<Integer>> starts) {
        Workload base = pools.workload();
        double end = 0;
        long passed = 0;
        int next = 0;
        long position = 0;
        for (Map.Entry<List<Integer>, Double> phase : time.entrySet()) {
            end += phase.getValue();
            boolean last = phase.getKey().equals(time.lastKey());
            while (next < intervals.size() && (last || position < Math.round(end))) {
                int interval = intervals.get(next);
                starts.put(base.point(interval) + position - passed, phase.getKey());
                position = last
                        ? passed + base.length(interval)
                        : Math.min(Math.round(end), passed + base.length(interval));
                if (position == passed + base.length(interval)) {
                    passed = position;
                    next++;
                }
            }
        }
    }
}
