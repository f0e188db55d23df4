package org.hms.scheduler.internal.overheads;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.hms.scheduler.internal.instance.Chip;
import org.hms.scheduler.internal.instance.Clocks;
import org.hms.scheduler.model.Specification;

/** Fits the clocks' switches into a sequence of phases, so that a planner can see what they cost. */
final class Switches {
    /** A stretch in which one clock keeps one level. */
    private record Stay(long start, long end, int level) {}

    private final long horizon;
    /** By cluster. */
    private final long[] switchTicks;

    Switches(Specification system) {
        horizon = system.horizonTicks();
        switchTicks = new Chip(system).switchTicks;
    }

    /** In ticks. */
    long longest() {
        return Arrays.stream(switchTicks).max().orElse(0);
    }

    /**
     * The phases by their starts, with a pause at each change of level. Levels are only ever raised.
     *
     * @param leastStay a clock does not slow down for fewer than this many times its switch time
     */
    NavigableMap<Long, List<Integer>> fitInto(NavigableMap<Long, List<Integer>> starts, int leastStay) {
        List<NavigableMap<Long, Integer>> clocks = new ArrayList<>();
        for (int cluster = 0; cluster < switchTicks.length; cluster++) {
            List<Stay> stays = withoutDips(stays(starts, cluster), leastStay * switchTicks[cluster]);
            clocks.add(withPauses(stays, switchTicks[cluster]));
        }
        NavigableMap<Long, List<Integer>> fitted = new TreeMap<>();
        for (NavigableMap<Long, Integer> changes : clocks) {
            for (long tick : changes.keySet()) {
                fitted.put(
                        tick,
                        clocks.stream()
                                .map(clock -> clock.floorEntry(tick).getValue())
                                .toList());
            }
        }
        return fitted;
    }

    private List<Stay> stays(NavigableMap<Long, List<Integer>> starts, int cluster) {
        List<Stay> stays = new ArrayList<>();
        for (Map.Entry<Long, List<Integer>> phase : starts.entrySet()) {
            Long next = starts.higherKey(phase.getKey());
            append(
                    stays,
                    new Stay(
                            phase.getKey(),
                            next == null ? horizon : next,
                            phase.getValue().get(cluster)));
        }
        return stays;
    }

    private static void append(List<Stay> stays, Stay stay) {
        boolean joins = !stays.isEmpty() && stays.get(stays.size() - 1).level == stay.level;
        stays.add(joins ? new Stay(stays.remove(stays.size() - 1).start, stay.end, stay.level) : stay);
    }

    /** Raises short stays to their nearest higher neighbours, for as long as that joins any. */
    private static List<Stay> withoutDips(List<Stay> stays, long shortest) {
        List<Stay> raised = new ArrayList<>();
        for (int at = 0; at < stays.size(); at++) {
            Stay stay = stays.get(at);
            int before = raised.isEmpty() ? stays.get(stays.size() - 1).level : raised.get(raised.size() - 1).level;
            int after = stays.get((at + 1) % stays.size()).level;
            int nearest = Math.min(before, after) > stay.level ? Math.min(before, after) : Math.max(before, after);
            boolean dips = stay.end - stay.start < shortest && before != stay.level && nearest > stay.level;
            append(raised, dips ? new Stay(stay.start, stay.end, nearest) : stay);
        }
        return raised.size() < stays.size() ? withoutDips(raised, shortest) : raised;
    }

    /** The levels by their starts. A pause opens its stay, so that the jobs released then can pay for the switch. */
    private static NavigableMap<Long, Integer> withPauses(List<Stay> stays, long pause) {
        NavigableMap<Long, Integer> levels = new TreeMap<>();
        int before = stays.get(stays.size() - 1).level;
        for (Stay stay : stays) {
            long start = stay.start + (stay.level == before ? 0 : pause);
            levels.put(stay.start, Clocks.SWITCHING);
            if (start < stay.end) {
                levels.put(start, stay.level);
            }
            before = stay.level;
        }
        return levels;
    }
}
