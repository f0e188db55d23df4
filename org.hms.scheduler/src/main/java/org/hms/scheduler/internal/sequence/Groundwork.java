package org.hms.scheduler.internal.sequence;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Demand;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.internal.instance.Precedences;

/**
 * An instance with what every search of it needs: the windows that the precedences leave, and each task's chains.
 *
 * @param earliest by job, its earliest start
 * @param latest by job, its latest end
 * @param feeding by task, those just before it in a chain
 * @param fed by task, those just after it
 * @param byDeadline the jobs in order of their latest ends
 */
record Groundwork(
        Instance instance,
        long[] earliest,
        long[] latest,
        int[][] chainsOfTask,
        int[][] feeding,
        int[][] fed,
        int[] byDeadline) {
    /** Empty if the precedences leave some job no room. */
    static Optional<Groundwork> of(Instance instance) {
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
                || Arrays.stream(instance.demands).anyMatch(demand -> demand.jitter < 0)) {
            return Optional.empty();
        }
        int[][] chains = IntStream.range(0, instance.tasks())
                .mapToObj(task -> IntStream.range(0, instance.chains.size())
                        .filter(chain -> Arrays.stream(
                                        instance.chains.get(chain).tasks())
                                .anyMatch(member -> member == task))
                        .toArray())
                .toArray(int[][]::new);
        return Optional.of(new Groundwork(
                instance, earliest, latest, chains, neighbours(instance, -1), neighbours(instance, 1), sorted(latest)));
    }

    private static int[] sorted(long[] times) {
        return IntStream.range(0, times.length)
                .boxed()
                .sorted((first, second) -> Long.compare(times[first], times[second]))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    private static int[][] neighbours(Instance instance, int step) {
        return IntStream.range(0, instance.tasks())
                .mapToObj(task -> instance.chains.stream()
                        .map(Instance.BoundedChain::tasks)
                        .flatMapToInt(tasks -> IntStream.range(0, tasks.length)
                                .filter(at -> tasks[at] == task && at + step >= 0 && at + step < tasks.length)
                                .map(at -> tasks[at + step]))
                        .distinct()
                        .toArray())
                .toArray(int[][]::new);
    }

    Fitter fitter(Timetable table) {
        return new Fitter(table, earliest, latest);
    }

    long window(int job) {
        return latest[job] - earliest[job];
    }
}
