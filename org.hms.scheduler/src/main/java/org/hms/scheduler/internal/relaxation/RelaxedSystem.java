package org.hms.scheduler.internal.relaxation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.check.Assumptions;
import org.hms.scheduler.internal.instance.Clusters;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.internal.instance.SpeedLadder;
import org.hms.scheduler.internal.instance.Tasks;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/**
 * Independent tasks on a platform that never sleeps, whose prices suit the bound of a specification with rules, sleeps or
 * dispatches. Windows are those that the precedences leave. Each job is longer by what its dispatch costs at the lowest
 * speed. Each level draws, on top, what a busy core keeps itself and its share of its cluster from saving.
 *
 * @param parts by original task, the tasks that stand for its jobs in order: one for all, or one each
 */
public record RelaxedSystem(Specification system, int[][] parts) {
    /** With more jobs, all of a task's get the one window that holds each of theirs. */
    private static final int MOST_SINGLE_JOBS = 600;

    /** A cluster that a task cannot use takes it so many times its deadline. */
    private static final long BARRED = 1000;

    /** Takes the specification with a periodic task in place of each sporadic one. */
    public static RelaxedSystem of(Specification system) {
        Assumptions assumed = Assumptions.of(system);
        long horizon = system.horizonTicks();
        boolean few = system.jobCount().intValueExact() <= MOST_SINGLE_JOBS;
        List<Task> tasks = new ArrayList<>();
        Map<String, String> originals = new HashMap<>();
        int[][] parts = new int[system.tasks().size()][];
        for (int index = 0; index < parts.length; index++) {
            Task task = lengthened(system, system.tasks().get(index), assumed.usable()[index]);
            long[] from = assumed.from()[index];
            long[] to = assumed.to()[index];
            double period = (double) horizon / from.length;
            long first = IntStream.range(0, from.length)
                    .mapToLong(job -> from[job] - (long) Math.ceil(job * period))
                    .min()
                    .orElseThrow();
            long last = IntStream.range(0, from.length)
                    .mapToLong(job -> to[job] - (long) (job * period))
                    .max()
                    .orElseThrow();
            boolean alike = IntStream.range(0, from.length).allMatch(job -> to[job] - from[job] + 2 >= last - first);
            int before = tasks.size();
            if (from.length > 1 && (alike || !few || task.deadline().isMoreThan(task.period()))) {
                tasks.add(task.withTiming(
                        task.period(),
                        system.tick().times(Math.max(1, last - first)),
                        system.tick().times(Math.floorMod(first, horizon))));
            } else {
                IntStream.range(0, from.length)
                        .forEach(job -> tasks.add(Tasks.during(
                                task, task.name() + "#" + job, system.tick(), horizon, from[job], to[job])));
            }
            tasks.subList(before, tasks.size()).forEach(part -> originals.put(part.name(), task.name()));
            parts[index] = IntStream.range(before, tasks.size()).toArray();
        }
        return new RelaxedSystem(
                Specifications.standIn(
                        system, awake(system.platform(), assumed), tasks, name -> originals.getOrDefault(name, name)),
                parts);
    }

    /**
     * The same tasks with the same overheads, whose tables suit the specification though they may break its rules. Where
     * one task awaits another of its period, each has its own part of the window.
     */
    public static Specification forTables(Specification system) {
        return Specifications.standIn(
                system, awake(system.platform(), Assumptions.of(system)), SplitWindows.of(system), name -> name);
    }

    private static Platform awake(Platform platform, Assumptions assumed) {
        return new Platform(
                platform.name(),
                IntStream.range(0, platform.clusters().size())
                        .mapToObj(index -> {
                            Cluster cluster = platform.clusters().get(index);
                            return Clusters.withMorePower(
                                    cluster,
                                    assumed.coreSaving()
                                            .get(index)
                                            .plus(assumed.clusterSaving()
                                                    .get(index)
                                                    .over(cluster.cores())));
                        })
                        .toList());
    }

    private static Task lengthened(Specification system, Task task, boolean[] usable) {
        Platform platform = system.platform();
        Map<String, Rational> takes = new HashMap<>(task.takes());
        Rational lost = Rational.ONE;
        List<String> allowed = new ArrayList<>();
        for (int index = 0; index < usable.length; index++) {
            Cluster cluster = platform.clusters().get(index);
            if (usable[index]) {
                Rational lowest = SpeedLadder.evenLevels(platform, cluster, 1)
                        .get(0)
                        .frequency()
                        .over(cluster.topFrequency());
                lost = lost.min(system.dispatch().times(lowest).over(task.timeOn(platform, cluster)));
                allowed.add(cluster.name());
            }
        }
        for (Cluster cluster : platform.clusters()) {
            if (allowed.size() > 1 && !allowed.contains(cluster.name())) {
                takes.put(cluster.name(), task.deadline().times(BARRED));
            }
        }
        return Tasks.placed(task, allowed.size() == 1 && usable.length > 1 ? allowed.get(0) : task.onlyOn(), takes)
                .scaled(Rational.ONE.plus(lost));
    }
}
