package org.hms.scheduler.internal.sequence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hms.scheduler.internal.instance.Demand;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.internal.instance.Precedences;
import org.hms.scheduler.model.Slice;

/**
 * An instance with what every search of it needs: the windows that the precedences leave, and each task's chains.
 *
 * @param earliest by job, its earliest start
 * @param latest by job, its latest end
 * @param feeding by task, those just before it in a chain
 * @param fed by task, those just after it
 * @param byDeadline the jobs in order of their latest ends
 */
public record SearchSpace(
        Instance instance,
        long[] earliest,
        long[] latest,
        int[][] chainsOfTask,
        int[][] feeding,
        int[][] fed,
        int[] byDeadline) {
    /** Empty if the precedences leave some job no room, or the terms serve an interrupt too late. */
    public static Optional<SearchSpace> of(Instance instance) {
        long[] earliest = instance.release.clone();
        long[] latest = instance.due.clone();
        long[] least =
                Arrays.stream(instance.demands).mapToLong(Demand::leastTicks).toArray();
        if (instance.precedences.tighten(
                                earliest,
                                latest,
                                job -> least[instance.taskOf[job]],
                                new Precedences.Edge[instance.jobs])
                        >= 0
                || !instance.terms.late(instance.system).isEmpty()
                || Arrays.stream(instance.demands).anyMatch(demand -> demand.jitter < 0)) {
            return Optional.empty();
        }
        List<Set<Integer>> chains = sets(instance);
        List<Set<Integer>> feeding = sets(instance);
        List<Set<Integer>> fed = sets(instance);
        for (int chain = 0; chain < instance.chains.size(); chain++) {
            int[] tasks = instance.chains.get(chain).tasks();
            for (int at = 0; at < tasks.length; at++) {
                chains.get(tasks[at]).add(chain);
                if (at > 0) {
                    feeding.get(tasks[at]).add(tasks[at - 1]);
                    fed.get(tasks[at - 1]).add(tasks[at]);
                }
            }
        }
        return Optional.of(new SearchSpace(
                instance, earliest, latest, arrays(chains), arrays(feeding), arrays(fed), sorted(latest)));
    }

    private static List<Set<Integer>> sets(Instance instance) {
        return Stream.<Set<Integer>>generate(LinkedHashSet::new)
                .limit(instance.tasks())
                .toList();
    }

    private static int[][] arrays(List<Set<Integer>> sets) {
        return sets.stream()
                .map(set -> set.stream().mapToInt(Integer::intValue).toArray())
                .toArray(int[][]::new);
    }

    private static int[] sorted(long[] times) {
        return IntStream.range(0, times.length)
                .boxed()
                .sorted((first, second) -> Long.compare(times[first], times[second]))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    Fitter fitter(Timetable table) {
        return new Fitter(table, earliest, latest);
    }

    long window(int job) {
        return latest[job] - earliest[job];
    }

    int[] topLevels() {
        return IntStream.range(0, instance.chip.clusters)
                .map(instance.chip::top)
                .toArray();
    }

    /** The slices of a table in which every job is booked. */
    List<Slice> slices(Timetable.Snapshot table) {
        List<Slice> slices = new ArrayList<>();
        for (Booking booking : table.bookings()) {
            for (Piece piece : Objects.requireNonNull(booking).pieces()) {
                slices.add(instance.slice(piece.job(), piece.core(), piece.level(), piece.start(), piece.end()));
            }
        }
        return slices;
    }
}
