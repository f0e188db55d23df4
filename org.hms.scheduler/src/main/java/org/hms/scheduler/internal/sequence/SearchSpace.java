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
import org.hms.scheduler.internal.instance.InterruptTerms;
import org.hms.scheduler.internal.instance.Precedences;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.model.ChangeTerms;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;

/**
 * An instance with what every search of it needs: the windows that the precedences leave, and each task's chains.
 *
 * @param earliest by job, its earliest start
 * @param lastStart by job, its latest start as far as other modes' tables go
 * @param latest by job, its latest end
 * @param feeding by task, those just before it in a chain
 * @param fed by task, those just after it
 * @param byDeadline the jobs in order of their latest ends
 */
public record SearchSpace(
        Instance instance,
        long[] earliest,
        long[] lastStart,
        long[] latest,
        int[][] chainsOfTask,
        int[][] feeding,
        int[][] fed,
        int[] byDeadline) {
    /** Of a specification, whatever the order of its tasks. A range has the frequencies of the known slices among its steps. */
    public static Optional<SearchSpace> of(Specification system, InterruptTerms terms, List<Slice> known) {
        return of(new Instance(Specifications.inOwnOrder(system), terms, known));
    }

    /** Empty if the precedences leave some job no room, or the terms serve an interrupt too late. */
    public static Optional<SearchSpace> of(Instance instance) {
        long[] earliest = instance.release.clone();
        long[] latest = instance.due.clone();
        long[] lastStart = instance.due.clone();
        if (!narrow(instance, earliest, lastStart, latest)) {
            return Optional.empty();
        }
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
                instance, earliest, lastStart, latest, arrays(chains), arrays(feeding), arrays(fed), sorted(latest)));
    }

    /** Narrows the windows to what the other modes' tables ask for. Returns false if their start jitter leaves this one none. */
    private static boolean narrow(Instance instance, long[] earliest, long[] lastStart, long[] latest) {
        Specification system = instance.system;
        ChangeTerms changes = system.changeTerms();
        for (int task = 0; task < instance.tasks() && system.has(Feature.CHANGE_POINTS); task++) {
            Demand demand = instance.demands[task];
            List<ChangeTerms.Window> windows = changes.windows().getOrDefault(demand.name, List.of());
            for (int job = instance.firstJob[task]; job < instance.firstJob[task + 1] && !windows.isEmpty(); job++) {
                ChangeTerms.Window window = windows.get((job - instance.firstJob[task]) % windows.size());
                earliest[job] += window.from();
                latest[job] = Math.min(latest[job], instance.release[job] + window.until());
            }
            for (ChangeTerms.Delays other : changes.delays().stream()
                    .filter(delays -> delays.task().equals(demand.name))
                    .toList()) {
                // All delays of both tables lie in one band, with the other's in its middle.
                Rational width = other.bound().minus(other.latency().max(demand.everyThreat.latency));
                Rational spare = width.minus(other.most().minus(other.least()));
                Rational least = other.least().minus(spare.over(2)).max(Rational.ZERO);
                if (spare.signum() < 0) {
                    return false;
                }
                for (int job = instance.firstJob[task]; job < instance.firstJob[task + 1]; job++) {
                    Rational release = system.tasks()
                            .get(task)
                            .release(job - instance.firstJob[task])
                            .over(system.tick());
                    Rational from = least.over(system.tick()).plus(release).minus(Rational.of(release.ceil()));
                    earliest[job] = Math.max(
                            earliest[job], instance.release[job] + from.ceil().longValueExact());
                    lastStart[job] = Math.min(
                            lastStart[job],
                            instance.release[job]
                                    + from.plus(width.over(system.tick()))
                                            .min(Rational.of(instance.horizon))
                                            .floor()
                                            .longValueExact());
                }
            }
        }
        return true;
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
        return new Fitter(table, this);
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
