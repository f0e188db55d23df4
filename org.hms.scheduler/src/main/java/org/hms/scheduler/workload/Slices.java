package org.hms.scheduler.workload;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.hms.scheduler.model.Slice;

/** Slices derived from others. */
public final class Slices {
    private Slices() {}

    public static Slice moved(Slice slice, int core, long start, long end) {
        return new Slice(slice.cluster(), core, start, end, slice.task(), slice.job(), slice.frequency());
    }

    /** Joins slices that meet, in order of start. The slices of the named tasks are numbered one by one. */
    public static List<Slice> joined(List<Slice> slices, Set<String> renumbered) {
        List<Slice> joined = new ArrayList<>();
        Map<String, Integer> lastOfTask = new HashMap<>();
        for (Slice slice :
                slices.stream().sorted(Comparator.comparingLong(Slice::start)).toList()) {
            int index = lastOfTask.getOrDefault(slice.task(), -1);
            Slice last = index < 0 ? null : joined.get(index);
            boolean renumber = renumbered.contains(slice.task());
            if (last != null
                    && last.equals(moved(
                            renumber ? numbered(slice, last.job()) : slice,
                            slice.core(),
                            last.start(),
                            slice.start()))) {
                joined.set(index, moved(last, last.core(), last.start(), slice.end()));
            } else {
                lastOfTask.put(slice.task(), joined.size());
                joined.add(renumber ? numbered(slice, last == null ? 0 : last.job() + 1) : slice);
            }
        }
        return joined;
    }

    private static Slice numbered(Slice slice, int job) {
        return new Slice(
                slice.cluster(), slice.core(), slice.start(), slice.end(), slice.task(), job, slice.frequency());
    }
}
