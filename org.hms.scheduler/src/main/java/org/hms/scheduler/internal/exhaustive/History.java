package org.hms.scheduler.internal.exhaustive;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.internal.instance.Latencies;

/** The starts and ends of the chains' jobs so far. Equal histories are one object, so states can compare them at once. */
final class History {
    private record Event(int job, long time, boolean starts, boolean ends) {}

    private final Grid grid;

    private final long[] latestStart;
    private final long[] earliestEnd;
    private final int unknown;
    private final Map<Event, Optional<History>> following = new HashMap<>();

    private History(Grid grid, long[] latestStart, long[] earliestEnd, int unknown) {
        this.grid = grid;

        this.latestStart = latestStart;
        this.earliestEnd = earliestEnd;
        this.unknown = unknown;
    }

    /** Before the first tick, when only the windows are known. */
    static History empty(Grid grid) {
        Instance instance = grid.instance;
        return new History(
                grid,
                IntStream.range(0, instance.jobs)
                        .mapToLong(
                                job -> grid.latest[job] - instance.demandOf(job).leastTicks())
                        .toArray(),
                IntStream.range(0, instance.jobs)
                        .mapToLong(job ->
                                grid.earliest[job] + instance.demandOf(job).leastTicks())
                        .toArray(),
                2 * chained(instance).map(instance::count).sum());
    }

    static IntStream chained(Instance instance) {
        return instance.chains.stream()
                .flatMapToInt(chain -> Arrays.stream(chain.tasks()))
                .distinct();
    }

    /** With an action of a chain's task. Empty if a chain is then sure to exceed a bound. */
    Optional<History> after(int task, TaskMachine.Action action, int tick) {
        if (!action.starts() && !action.ends()) {
            return Optional.of(this);
        }
        long time = grid.origin + tick - grid.shift(task, action.number());
        return following.computeIfAbsent(
                new Event(grid.job(task, action.number()), time, action.starts(), action.ends()), this::after);
    }

    private Optional<History> after(Event event) {
        Instance instance = grid.instance;
        History next = new History(
                grid,
                latestStart.clone(),
                earliestEnd.clone(),
                unknown - (event.starts ? 1 : 0) - (event.ends ? 1 : 0));
        if (event.starts) {

            next.latestStart[event.job] = event.time;
            next.earliestEnd[event.job] = Math.max(
                    earliestEnd[event.job],
                    event.time + instance.demandOf(event.job).leastTicks());
        }
        if (event.ends) {
            next.earliestEnd[event.job] = event.time + 1;
        }
        // Where a task's windows overlap, what is known of its jobs is not in order until all of it is.
        boolean ordered = next.unknown == 0
                || chained(instance)
                        .allMatch(task -> instance.count(task) == 1
                                || instance.due[instance.firstJob[task]]
                                                <= instance.release[instance.firstJob[task] + 1]
                                        && instance.horizon % instance.count(task) == 0);
        Latencies latencies = new Latencies(instance, next.latestStart, next.earliestEnd);
        return Optional.of(next)
                .filter(history ->
                        !ordered || instance.chains.stream().allMatch(chain -> latencies.excess(chain) == 0));
    }
}
