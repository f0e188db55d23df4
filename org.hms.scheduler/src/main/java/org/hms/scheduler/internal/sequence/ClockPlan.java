package org.hms.scheduler.internal.sequence;

import java.util.Arrays;
import java.util.NavigableMap;
import java.util.stream.IntStream;

/** The level of a shared clock over time, repeated every horizon. Immutable. A <em>stay</em> is a stretch at one level. */
final class ClockPlan {
    private final long horizon;

    /** The changes in one pass, each with its new level. A constant plan has one, which changes nothing. */
    private final long[] changes;

    private final int[] levels;

    private ClockPlan(long horizon, long[] changes, int[] levels) {
        this.horizon = horizon;
        this.changes = changes;
        this.levels = levels;
    }

    static ClockPlan constant(long horizon, int level) {
        return new ClockPlan(horizon, new long[] {0}, new int[] {level});
    }

    /** Takes the levels by the times at which they start, at least one. */
    static ClockPlan of(long horizon, NavigableMap<Long, Integer> starts) {
        return joined(
                horizon,
                starts.keySet().stream().mapToLong(Long::longValue).toArray(),
                starts.values().stream().mapToInt(Integer::intValue).toArray(),
                starts.size());
    }

    private static ClockPlan joined(long horizon, long[] times, int[] levels, int count) {
        int before = levels[count - 1];
        int kept = 0;
        for (int index = 0; index < count; index++) {
            if (levels[index] != before) {
                before = levels[index];
                times[kept] = times[index];
                levels[kept++] = before;
            }
        }
        return kept == 0
                ? constant(horizon, before)
                : new ClockPlan(horizon, Arrays.copyOf(times, kept), Arrays.copyOf(levels, kept));
    }

    /** The same plan over a horizon so many times as long. */
    ClockPlan repeated(int repeats) {
        int count = repeats * changes.length;
        return joined(
                repeats * horizon,
                IntStream.range(0, count)
                        .mapToLong(index -> changes[index % changes.length] + index / changes.length * horizon)
                        .toArray(),
                IntStream.range(0, count).map(this::level).toArray(),
                count);
    }

    boolean isConstant() {
        return changes.length == 1;
    }

    int changes() {
        return isConstant() ? 0 : changes.length;
    }

    /** The number of the stay that holds the time, counted over all passes. */
    int stayAt(long time) {
        if (isConstant()) {
            return 0;
        }
        int passes = time >= 0 && time < horizon ? 0 : (int) Math.floorDiv(time, horizon);
        int found = Arrays.binarySearch(changes, time - passes * horizon);
        return passes * changes.length + (found >= 0 ? found : -found - 2);
    }

    int level(int stay) {
        return levels[stay >= 0 && stay < levels.length ? stay : Math.floorMod(stay, levels.length)];
    }

    int levelAt(long time) {
        return level(stayAt(time));
    }

    long start(int stay) {
        return isConstant()
                ? -Track.NEVER
                : changes[Math.floorMod(stay, changes.length)] + Math.floorDiv(stay, changes.length) * horizon;
    }

    long end(int stay) {
        return isConstant() ? Track.NEVER : start(stay + 1);
    }

    /** This plan with a level from one time up to a later one. */
    ClockPlan with(long from, long to, int level) {
        if (to - from >= horizon) {
            return constant(horizon, level);
        }
        long start = Math.floorMod(from, horizon);
        long end = Math.floorMod(to, horizon);
        long[] times = new long[changes.length + 2];
        int count = 0;
        for (long change : changes) {
            if (Math.floorMod(change - start, horizon) > to - from) {
                times[count++] = change;
            }
        }
        times[count++] = start;
        times[count++] = end;
        Arrays.sort(times, 0, count);
        int[] others = new int[count];
        Arrays.setAll(others, index -> times[index] == start ? level : levelAt(times[index]));
        return joined(horizon, times, others, count);
    }
}
