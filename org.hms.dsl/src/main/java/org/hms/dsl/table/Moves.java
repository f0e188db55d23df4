package org.hms.dsl.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Slice;

/** How a table differs from an earlier one, task by task. The two may have other ticks and horizons. */
public final class Moves {
    /**
     * One task, which either table may lack.
     *
     * @param moved its jobs whose slices are not exactly those of a job of the earlier table
     * @param before its slices in the earlier table
     */
    public record Move(String task, SortedSet<Integer> moved, int jobs, List<Slice> before, List<Slice> now) {}

    /** A slice in seconds, with its start within the earlier horizon. */
    private record Place(String cluster, int core, Rational frequency, Rational start, Rational length) {}

    private Moves() {}

    /** The tasks that differ: those of the table first, then those that it has lost. */
    public static List<Move> between(Schedule earlier, Schedule table) {
        Map<String, List<Slice>> before = byTask(earlier);
        List<Move> moves = new ArrayList<>();
        byTask(table).forEach((task, now) -> {
            List<Slice> old = Objects.requireNonNullElse(before.remove(task), List.of());
            Set<Set<Place>> known =
                    new HashSet<>(byJob(old, earlier.tick(), earlier.horizon()).values());
            Map<Integer, Set<Place>> jobs = byJob(now, table.tick(), earlier.horizon());
            SortedSet<Integer> moved = new TreeSet<>(jobs.keySet());
            moved.removeIf(job -> known.contains(jobs.get(job)));
            if (!moved.isEmpty()) {
                moves.add(new Move(task, moved, jobs.size(), old, now));
            }
        });
        before.forEach((task, old) -> moves.add(new Move(task, new TreeSet<>(), 0, old, List.of())));
        return moves;
    }

    private static Map<String, List<Slice>> byTask(Schedule table) {
        return table.slices().stream().collect(Collectors.groupingBy(Slice::task, TreeMap::new, Collectors.toList()));
    }

    private static Map<Integer, Set<Place>> byJob(List<Slice> slices, Rational tick, Rational pass) {
        Map<Integer, Set<Place>> jobs = new HashMap<>();
        for (Slice slice : slices) {
            Rational start = tick.times(slice.start());
            if (pass.signum() > 0 && !start.isLessThan(pass)) {
                start = start.minus(pass.times(Rational.of(start.over(pass).floor())));
            }
            jobs.computeIfAbsent(slice.job(), job -> new HashSet<>())
                    .add(new Place(
                            slice.cluster(), slice.core(), slice.frequency(), start, tick.times(slice.length())));
        }
        return jobs;
    }
}
