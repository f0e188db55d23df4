package org.hms.scheduler.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.hms.scheduler.partition.Grouping;
import org.hms.scheduler.workload.Budget;
import org.hms.scheduler.workload.Clocks;
import org.hms.scheduler.workload.Speeds;
import org.hms.scheduler.workload.Workload;

/** Lays phases out in time: the grid cut at their ends, and the clocks' levels in each interval. */
public final class Timeline {
    /**
     * How to lay phases out. Each frame gets its part of every phase, in reverse order every other frame, which halves
     * the frequency changes.
     *
     * @param frame the least length of a frame; 0 makes each interval one, which keeps the optimum
     * @param blend whether a frame's phases may move between its groups
     * @param shortest a phase shorter than this gives its time to the frame's longest
     */
    public record Layout(long frame, boolean blend, long shortest) {}

    private static final Comparator<List<Integer>> SLOWEST_FIRST =
            (first, second) -> Arrays.compare(first.toArray(Integer[]::new), second.toArray(Integer[]::new));

    private final Grouping grouping;
    private final Workload base;
    private final List<Map<List<Integer>, Double>> shares;
    private final Layout layout;
    private final NavigableMap<Long, List<Integer>> starts = new TreeMap<>();
    private final Workload workload;
    private final Clocks clocks;

    /** Takes each group's phases with their shares of its time. */
    public Timeline(Grouping grouping, List<Map<List<Integer>, Double>> shares, Layout layout) {
        this.grouping = grouping;
        this.shares = shares;
        this.layout = layout;
        base = grouping.workload();
        boolean reversed = false;
        for (int from = 0; from < base.intervals(); reversed = !reversed) {
            Map<Integer, List<Integer>> parts = new TreeMap<>();
            int to = from;
            do {
                parts.computeIfAbsent(layout.blend ? 0 : grouping.of(to), key -> new ArrayList<>())
                        .add(to++);
            } while (to < base.intervals()
                    && (layout.frame > 0 && base.point(to) / layout.frame == base.point(from) / layout.frame));
            for (List<Integer> intervals : parts.values()) {
                lay(intervals, reversed);
            }
            from = to;
        }
        workload =
                base.cutAt(starts.keySet().stream().mapToLong(Long::longValue).toArray());
        Map<List<Integer>, Integer> numbers = new LinkedHashMap<>();
        int[] phaseOf = new int[workload.intervals()];
        for (int interval = 0; interval < phaseOf.length; interval++) {
            phaseOf[interval] = numbers.computeIfAbsent(
                    starts.floorEntry(workload.point(interval)).getValue(), phase -> numbers.size());
        }
        clocks = new Clocks(
                numbers.keySet().stream()
                        .map(phase -> phase.stream().mapToInt(Integer::intValue).toArray())
                        .toList(),
                phaseOf);
    }

    private void lay(List<Integer> intervals, boolean reversed) {
        NavigableMap<List<Integer>, Double> time = new TreeMap<>(SLOWEST_FIRST);
        for (int interval : intervals) {
            shares.get(grouping.of(interval))
                    .forEach((phase, share) -> time.merge(phase, share * base.length(interval), Double::sum));
        }
        List<Integer> longest =
                Collections.max(time.entrySet(), Map.Entry.comparingByValue()).getKey();
        for (List<Integer> phase : List.copyOf(time.keySet())) {
            if (!phase.equals(longest) && time.getOrDefault(phase, 0.0) < layout.shortest) {
                time.merge(longest, Objects.requireNonNull(time.remove(phase)), Double::sum);
            }
        }
        double end = 0;
        long passed = 0;
        int next = 0;
        long position = 0;
        for (Map.Entry<List<Integer>, Double> phase : (reversed ? time.descendingMap() : time).entrySet()) {
            end += phase.getValue();
            boolean last = phase.getKey().equals(reversed ? time.firstKey() : time.lastKey());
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

    /** Plans for these clocks, from the groups that they were made for. It gives up beyond the given energy. */
    public Plan plan(Speeds speeds, Care care, double mostEnergy, Budget budget) {
        Grouping first = new Grouping(
                workload, interval -> layout.blend ? 0 : grouping.of(base.intervalAt(workload.point(interval))));
        return new Planner(workload, speeds, clocks, care, budget).plan(first.splitBy(clocks::phaseNumber), mostEnergy);
    }
}
