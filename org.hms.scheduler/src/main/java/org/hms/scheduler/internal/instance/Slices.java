package org.hms.scheduler.internal.instance;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/** Slices derived from others. */
public final class Slices {
    private Slices() {}

    public static Slice moved(Slice slice, int core, long start, long end) {
        return new Slice(slice.cluster(), core, start, end, slice.task(), slice.job(), slice.frequency());
    }

    /** Joins slices of single jobs that meet, in order of start. */
    public static List<Slice> joined(List<Slice> slices) {
        return joined(slices, Set.of(), Map.of());
    }

    /** Joins a table's slices that meet, in order of start, and numbers each sporadic task's slots one by one. */
    public static List<Slice> joined(Specification system, List<Slice> slices) {
        Set<String> sporadic = new HashSet<>();
        Map<String, Long> firstRelease = new HashMap<>();
        BigInteger horizon = BigInteger.valueOf(system.horizonTicks());
        for (Task task : system.tasks()) {
            if (task.kind() == Task.Kind.SPORADIC) {
                sporadic.add(task.name());
            } else {
                firstRelease.put(
                        task.name(),
                        task.offset().over(system.tick()).ceil().mod(horizon).longValueExact());
            }
        }
        return joined(slices, sporadic, firstRelease);
    }

    /** A window as long as the horizon ends where it starts, and no slice may run across that point. */
    private static List<Slice> joined(List<Slice> slices, Set<String> renumbered, Map<String, Long> firstRelease) {
        List<Slice> joined = new ArrayList<>();
        Map<String, Integer> lastOfTask = new HashMap<>();
        for (Slice slice :
                slices.stream().sorted(Comparator.comparingLong(Slice::start)).toList()) {
            int index = lastOfTask.getOrDefault(slice.task(), -1);
            Slice last = index < 0 ? null : joined.get(index);
            boolean renumber = renumbered.contains(slice.task());
            if (last != null
                    && slice.start() != firstRelease.getOrDefault(slice.task(), -1L)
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

    /** A job's first whole tick, and its start and end in ticks after that. */
    public record Span(BigInteger release, long start, long end) {}

    /** By number, the jobs of a periodic task or single job in a valid table. */
    public static Map<Integer, Span> spans(Specification system, Task task, List<Slice> slices) {
        BigInteger horizon = BigInteger.valueOf(system.horizonTicks());
        Map<Integer, Span> spans = new TreeMap<>();
        for (Slice slice : slices) {
            if (slice.task().equals(task.name())) {
                BigInteger release =
                        task.release(slice.job()).over(system.tick()).ceil();
                long start = BigInteger.valueOf(slice.start())
                        .subtract(release)
                        .mod(horizon)
                        .longValueExact();
                spans.merge(
                        slice.job(),
                        new Span(release, start, start + slice.length()),
                        (one, other) ->
                                new Span(release, Math.min(one.start, other.start), Math.max(one.end, other.end)));
            }
        }
        return spans;
    }

    /** Whether no two of the slices share a core or a task at one time. */
    public static boolean areApart(List<Slice> slices) {
        Map<Object, Long> busyUntil = new HashMap<>();
        return slices.stream()
                .sorted(Comparator.comparingLong(Slice::start))
                .allMatch(slice -> Stream.of(slice.task(), new Audit.Core(slice.cluster(), slice.core()))
                        .allMatch(user ->
                                Objects.requireNonNullElse(busyUntil.put(user, slice.end()), 0L) <= slice.start()));
    }

    /** In order of cluster, core and start. */
    public static List<Slice> inTableOrder(Specification system, List<Slice> slices) {
        Map<String, Integer> order = new HashMap<>();
        system.platform().clusters().forEach(cluster -> order.put(cluster.name(), order.size()));
        List<Slice> sorted = new ArrayList<>(slices);
        sorted.sort((first, second) -> !first.cluster().equals(second.cluster())
                ? order.getOrDefault(first.cluster(), 0) - order.getOrDefault(second.cluster(), 0)
                : first.core() != second.core()
                        ? Integer.compare(first.core(), second.core())
                        : Long.compare(first.start(), second.start()));
        return sorted;
    }
}
