package org.hms.scheduler.internal.fluid.ordering;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;

/**
 * Takes frequency changes out of a table without overheads, at the same energy. Where two jobs follow each other on a core
 * with its own clock and both mix the same two levels, their boundary moves until one of them needs only one level. A job
 * that still mixes two then starts at the level that the core already has. It takes one pass over each core.
 */
public final class LevelMerging {
    /** Rounding a job to whole ticks at one level may add this part of the pair's energy. */
    private static final double NEGLIGIBLE = 1e-7;

    /** A job's unbroken stay on a core: so many of its ticks at the high frequency, and the others at the low. */
    private static final class Stay {
        final Slice first;
        long start;
        long end;
        Rational high;
        Rational low;
        long highTicks;

        Stay(Slice slice) {
            first = slice;
            start = slice.start();
            end = slice.end();
            high = slice.frequency();
            low = high;
            highTicks = slice.length();
        }

        boolean mixes() {
            return highTicks > 0 && highTicks < end - start;
        }

        Rational cycles() {
            return high.times(highTicks).plus(low.times(end - start - highTicks));
        }
    }

    private final Specification system;

    private final long horizon;

    /** By task, its stays by their starts as they were given. Stays keep their order. */
    private final Map<String, NavigableMap<Long, Stay>> ofTask = new HashMap<>();

    private LevelMerging(Specification system) {
        this.system = system;

        horizon = system.horizonTicks();
    }

    /** Takes and returns slices in order of cluster, core and start. */
    public static List<Slice> apply(Specification system, List<Slice> slices) {
        return new LevelMerging(system).merge(slices);
    }

    private static boolean onOneCore(Slice first, Slice second) {
        return first.core() == second.core() && first.cluster().equals(second.cluster());
    }

    private List<Slice> merge(List<Slice> slices) {
        List<Stay> stays = new ArrayList<>();
        for (Slice slice : slices) {
            if (stays.isEmpty() || !extend(stays.get(stays.size() - 1), slice)) {
                stays.add(new Stay(slice));
            }
        }
        if (stays.size() == slices.size()) {
            return slices;
        }
        stays.forEach(stay -> ofTask.computeIfAbsent(stay.first.task(), task -> new TreeMap<>())
                .put(stay.start, stay));
        List<Slice> merged = new ArrayList<>();
        for (int index = 0; index < stays.size(); index++) {
            Stay stay = stays.get(index);
            Slice before = merged.isEmpty() ? stay.first : merged.get(merged.size() - 1);
            boolean lowFirst =
                    onOneCore(before, stay.first) && before.frequency().equals(stay.low) && !merged.isEmpty();
            if (index + 1 < stays.size() && mayTrade(stay, stays.get(index + 1))) {
                trade(stay, stays.get(index + 1), lowFirst);
            }
            long split = lowFirst ? stay.end - stay.highTicks : stay.start + stay.highTicks;
            add(merged, stay, stay.start, split, lowFirst ? stay.low : stay.high);
            add(merged, stay, split, stay.end, lowFirst ? stay.high : stay.low);
        }
        return merged;
    }

    private static void add(List<Slice> slices, Stay stay, long start, long end, Rational frequency) {
        if (end > start) {
            slices.add(new Slice(
                    stay.first.cluster(),
                    stay.first.core(),
                    start,
                    end,
                    stay.first.task(),
                    stay.first.job(),
                    frequency));
        }
    }

    /** Adds the slice to the stay if it is the same job's second level there. */
    private boolean extend(Stay stay, Slice slice) {
        if (stay.end != slice.start()
                || slice.job() != stay.first.job()
                || !slice.task().equals(stay.first.task())
                || !onOneCore(stay.first, slice)
                || !stay.high.equals(stay.low)
                || !slice.frequency().isLessThan(stay.high)) {
            return false;
        }
        Cluster cluster = system.platform().cluster(slice.cluster()).orElseThrow();
        // A window as long as the table ends where it starts, and no slice may run across that point.
        if ((cluster.sharedClock() && cluster.cores() > 1)
                || !system.task(slice.task())
                                .orElseThrow()
                                .deadline()
                                .isLessThan(system.tick().times(horizon))
                        && sinceRelease(slice) < stay.end - stay.start) {
            return false;
        }
        stay.low = slice.frequency();
        stay.end = slice.end();
        return true;
    }

    private Rational release(Slice slice) {
        return system.task(slice.task()).orElseThrow().release(slice.job()).over(system.tick());
    }

    private long sinceRelease(Slice slice) {
        return BigInteger.valueOf(slice.start())
                .subtract(release(slice).ceil())
                .mod(BigInteger.valueOf(horizon))
                .longValueExact();
    }

    private boolean mayTrade(Stay first, Stay second) {
        return first.mixes()
                && second.mixes()
                && first.end == second.start
                && onOneCore(first.first, second.first)
                && first.high.equals(second.high)
                && first.low.equals(second.low)
                && system.draws(first.first.task(), first.first.cluster())
                        .equals(system.draws(second.first.task(), second.first.cluster()));
    }

    /** Gives the first one level, the core's if it can; or else the second. */
    private void trade(Stay first, Stay second, boolean lowFirst) {
        for (boolean ofFirst : new boolean[] {true, false}) {
            for (boolean low : new boolean[] {lowFirst, !lowFirst}) {
                Stay plain = ofFirst ? first : second;
                Stay other = ofFirst ? second : first;
                long ticks =
                        plain.cycles().over(low ? plain.low : plain.high).ceil().longValueExact();
                long boundary = ofFirst ? first.start + ticks : second.end - ticks;
                long left = second.end - first.start - ticks;
                long highTicks = other.cycles()
                        .minus(other.low.times(left))
                        .over(other.high.minus(other.low))
                        .ceil()
                        .longValueExact();
                long added = highTicks + (low ? 0 : ticks) - first.highTicks - second.highTicks;
                if (highTicks >= 0
                        && highTicks <= left
                        && added <= NEGLIGIBLE * (second.end - first.start)
                        && mayMeetAt(first, second, boundary)) {
                    plain.highTicks = low ? 0 : ticks;
                    other.highTicks = highTicks;
                    first.end = boundary;
                    second.start = boundary;
                    return;
                }
            }
        }
    }

    /** Whether both stay in their windows, and clear of their tasks' other stays. */
    private boolean mayMeetAt(Stay first, Stay second, long boundary) {
        Map.Entry<Long, Stay> next =
                Objects.requireNonNull(ofTask.get(first.first.task())).higherEntry(first.first.start());
        Map.Entry<Long, Stay> before =
                Objects.requireNonNull(ofTask.get(second.first.task())).lowerEntry(second.first.start());
        Rational release = release(first.first);
        Rational deadline = system.task(first.first.task())
                .orElseThrow()
                .deadline()
                .over(system.tick())
                .min(Rational.of(horizon));
        long window = release.plus(deadline).floor().subtract(release.ceil()).longValueExact();
        return boundary - first.first.start() + sinceRelease(first.first) <= window
                && second.first.start() - boundary <= sinceRelease(second.first)
                && boundary - second.first.start() + sinceRelease(second.first) < horizon
                && (next == null || boundary <= next.getValue().start)
                && (before == null || boundary >= before.getValue().end);
    }
}
