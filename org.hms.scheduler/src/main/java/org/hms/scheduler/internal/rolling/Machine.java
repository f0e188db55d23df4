package org.hms.scheduler.internal.rolling;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.TaskSystem;

/** The platform by core and clock, with its overheads in ticks. */
final class Machine {
    private final TaskSystem system;
    final Speeds speeds;
    final long dispatch;
    final long migration;

    /** By core. */
    final int[] clusterOf;

    final int[] numberOf;
    final int[] clockOf;

    /** By clock. */
    final int[][] coresOf;

    /** By cluster. */
    final long[] switchTicks;

    final Levels[] levels;

    /** By cluster, the speed of the task that runs fastest there. */
    final double[] highestGain;

    Machine(TaskSystem system, Speeds speeds) {
        this.system = system;
        this.speeds = speeds;
        dispatch = ticks(system, system.dispatch());
        migration = ticks(system, system.migration());
        List<Cluster> clusters = system.platform().clusters();
        switchTicks = clusters.stream()
                .mapToLong(cluster -> ticks(system, cluster.switchTime()))
                .toArray();
        levels = clusters.stream()
                .map(cluster -> new Levels(system.platform(), cluster))
                .toArray(Levels[]::new);
        highestGain = IntStream.range(0, clusters.size())
                .mapToDouble(cluster -> IntStream.range(0, system.tasks().size())
                        .mapToDouble(task -> speeds.gain(task, cluster))
                        .max()
                        .orElseThrow())
                .toArray();
        clusterOf = new int[speeds.totalCores()];
        numberOf = new int[clusterOf.length];
        clockOf = new int[clusterOf.length];
        int clocks = 0;
        for (int cluster = 0, core = 0; cluster < clusters.size(); cluster++) {
            for (int number = 0; number < speeds.cores(cluster); number++, core++) {
                clocks += number == 0 || !clusters.get(cluster).sharedClock() ? 1 : 0;
                clusterOf[core] = cluster;
                numberOf[core] = number;
                clockOf[core] = clocks - 1;
            }
        }
        coresOf = IntStream.range(0, clocks)
                .mapToObj(clock -> IntStream.range(0, clockOf.length)
                        .filter(core -> clockOf[core] == clock)
                        .toArray())
                .toArray(int[][]::new);
    }

    private static long ticks(TaskSystem system, Rational time) {
        return time.over(system.tick())
                .min(Rational.of(Limits.MAX_TICKS))
                .ceil()
                .longValueExact();
    }

    /** The most ticks that one slice can lose. */
    long longestOverhead() {
        return dispatch + migration + Arrays.stream(switchTicks).max().orElseThrow();
    }

    int cores() {
        return clusterOf.length;
    }

    int clocks() {
        return coresOf.length;
    }

    int clusterOfClock(int clock) {
        return clusterOf[coresOf[clock][0]];
    }

    /** The task's speed on the core at its top frequency, or 0 where it may not run. */
    double gain(int task, int core) {
        return speeds.gain(task, clusterOf[core]);
    }

    Slice slice(Forecast.Job job, int core, long start, long end, int level) {
        return new Slice(
                system.platform().clusters().get(clusterOf[core]).name(),
                numberOf[core],
                start,
                end,
                system.tasks().get(job.task()).name(),
                job.number(),
                levels[clusterOf[core]].frequency[level]);
    }
}
