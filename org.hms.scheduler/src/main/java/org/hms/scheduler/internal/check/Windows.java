package org.hms.scheduler.internal.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/**
 * The window of every job as a bound may assume it, in whole units of time: from its release to its deadline, less what
 * the jobs that it comes after, and those that come after it, need on their fastest cores.
 *
 * <p>With whole ticks the unit is the tick, and windows are rounded inwards. Otherwise it is a part of the tick, and
 * they are rounded outwards where that part does not divide them. A sporadic task is one job that spans the horizon.
 */
final class Windows {
    /** Times of a few passes, in units, must fit a long. */
    private static final long MOST_UNITS = 1L << 58;

    final Rational unit;
    final long horizon;

    /** By task and job. A window may lie in a later pass of the table. */
    final long[][] from;

    final long[][] to;

    private final Specification system;
    private final boolean wholeTicks;
    private final JobTimes[] jobs;
    private final Map<String, Integer> indices = new HashMap<>();

    /** By a task and the one that it waits for, in units. */
    private final Map<List<String>, Long> waits = new HashMap<>();

    /** By task; 0 until it is asked for. */
    private final long[] least;

    /** A job that must end before a row of another task's jobs start; its times count so many units later. */
    private record Edge(int task, int job, long shift, int laterTask, int firstJob, int endJob) {}

    private Windows(Specification system, boolean wholeTicks) {
        this.system = system;
        this.wholeTicks = wholeTicks;
        long ticks = system.horizonTicks();
        long parts = wholeTicks ? 1 : parts(Math.max(1, MOST_UNITS / ticks));
        unit = system.tick().over(parts);
        horizon = ticks * parts;
        jobs = system.tasks().stream()
                .map(task -> new JobTimes(system, task, 0))
                .toArray(JobTimes[]::new);
        from = new long[jobs.length][];
        to = new long[jobs.length][];
        least = new long[jobs.length];
        system.tasks().forEach(task -> indices.put(task.name(), indices.size()));
        system.waits().forEach(wait -> waits.merge(wait.tasks(), units(wait.time()), Math::max));
    }

    static Windows of(Specification system, boolean wholeTicks) {
        Windows windows = new Windows(system, wholeTicks);
        IntStream.range(0, windows.jobs.length).forEach(windows::unroll);
        windows.tighten();
        return windows;
    }

    /** How many units make a tick: enough for every time to be whole, if that many fit. */
    private long parts(long most) {
        Rational grain = system.tasks().stream()
                .flatMap(task -> Stream.of(task.period(), task.deadline(), task.offset()))
                .distinct()
                .reduce(system.tick(), Rational::gcd);
        return system.tick().over(grain).min(Rational.of(most)).floor().longValueExact();
    }

    private void unroll(int task) {
        JobTimes times = jobs[task];
        if (times.task.kind() == Task.Kind.SPORADIC) {
            from[task] = new long[] {0};
            to[task] = new long[] {horizon};
            return;
        }
        Rational parts = system.tick().over(unit);
        Rational first = times.offset.times(parts);
        Rational period = times.period.times(parts);
        // No slice can end later than two passes after its release.
        Rational due = first.plus(times.task.deadline().over(unit).min(Rational.of(2 * horizon + 1)));
        from[task] = progression(first, period, times.count(), wholeTicks);
        to[task] = progression(due, period, times.count(), !wholeTicks);
    }

    private static long[] progression(Rational first, Rational step, int count, boolean roundUp) {
        long[] terms = new long[count];
        long whole = step.floor().longValueExact();
        for (int index = 0; index < count; index++) {
            if (index > 0 && step.isInteger()) {
                terms[index] = terms[index - 1] + whole;
            } else {
                Rational term = first.plus(step.times(index));
                terms[index] = (roundUp ? term.ceil() : term.floor()).longValueExact();
            }
        }
        return terms;
    }

    long length(int task, int job) {
        return to[task][job] - from[task][job];
    }

    /** The least time of a job on a cluster, in units. */
    long duration(Task task, Cluster cluster) {
        return units(task.timeOn(system.platform(), cluster).plus(system.dispatch()));
    }

    /** The same on the fastest cluster that the task may use. */
    long least(int index) {
        Task task = jobs[index].task;
        least[index] = least[index] > 0
                ? least[index]
                : system.platform().clusters().stream()
                        .filter(task::mayRunOn)
                        .mapToLong(cluster -> duration(task, cluster))
                        .min()
                        .orElseThrow();
        return least[index];
    }

    int index(String task) {
        return indices.getOrDefault(task, -1);
    }

    /** The job of a task that a later task's job comes after. */
    Sequences.Link link(int task, int later, int job) {
        long awaited = jobs[task].awaitedBy(jobs[later], job);
        int count = jobs[task].count();
        return new Sequences.Link(
                task,
                Math.floorMod(awaited, count),
                Math.floorDiv(awaited, count) * horizon
                        + waits.getOrDefault(List.of(jobs[later].task.name(), jobs[task].task.name()), 0L));
    }

    private long units(Rational time) {
        Rational units = time.over(unit).min(Rational.of(4 * horizon));
        return (wholeTicks ? units.ceil() : units.floor()).longValueExact();
    }

    /** Whether the task may use the cluster. A job that stays on one core can use only those that finish it in time. */
    boolean mayUse(int index, Cluster cluster) {
        Task task = jobs[index].task;
        boolean stays = system.isPinned(task.name()) || system.isNonpreemptive(task.name());
        if (!task.mayRunOn(cluster) || !stays || task.kind() == Task.Kind.SPORADIC) {
            return task.mayRunOn(cluster);
        }
        long needed = duration(task, cluster);
        IntPredicate fits = job -> to[index][job] - from[index][job] >= needed;
        IntStream all = IntStream.range(0, from[index].length);
        return system.isPinned(task.name()) ? all.allMatch(fits) : all.anyMatch(fits);
    }

    private void tighten() {
        List<Edge> edges = edges();
        if (edges.isEmpty()) {
            return;
        }
        IntStream.range(0, jobs.length).forEach(this::least);
        // No path has more edges than there are, unless it is a cycle, and then there is no table to bound.
        boolean changed = true;
        for (int round = 0; changed && round <= edges.size(); round++) {
            changed = false;
            for (int index = 0; index < 2 * edges.size(); index++) {
                Edge edge = edges.get(index < edges.size() ? index : 2 * edges.size() - 1 - index);
                long ready = from[edge.task][edge.job] + edge.shift + least[edge.task];
                long[] laterFrom = from[edge.laterTask];
                long[] laterTo = to[edge.laterTask];
                // Jobs whose windows open after these times gain nothing from the edge, and add nothing to it.
                long matters = Math.max(ready, laterTo[edge.firstJob]);
                for (int job = edge.firstJob; job < edge.endJob && laterFrom[job] <= matters; job++) {
                    long due = laterTo[job] - least[edge.laterTask] - edge.shift;
                    if (ready > laterTo[job]) {
                        return;
                    }
                    changed |= ready > laterFrom[job] || due < to[edge.task][edge.job];
                    laterFrom[job] = Math.max(laterFrom[job], ready);
                    to[edge.task][edge.job] = Math.min(to[edge.task][edge.job], due);
                }
            }
        }
    }

    /** In an order in which a task's come after those of the tasks that it awaits, as far as circles allow. */
    private List<Edge> edges() {
        List<Edge> edges = new ArrayList<>();
        for (Task waiting : system.inOrderOfPrecedence()) {
            int later = indices.getOrDefault(waiting.name(), -1);
            for (String name : system.targets(Rule.AFTER, waiting.name())) {
                int task = indices.getOrDefault(name, -1);
                for (int job = 0; job < jobs[later].count(); ) {
                    Sequences.Link link = link(task, later, job);
                    int end = jobs[task].nextAwaiting(jobs[later], job);
                    edges.add(new Edge(task, link.job(), link.shift(), later, job, end));
                    job = end;
                }
            }
        }
        return edges;
    }
}
