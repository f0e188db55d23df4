package org.hms.scheduler.internal.rolling;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Chip;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/** How fast each task runs on each core of the chip, and at which levels. */
final class Rates {
    final Chip chip;
    final Speeds speeds;

    /** By cluster. */
    final Levels[] levels;

    /** By cluster, the speed of the task that runs fastest there. */
    final double[] highestGain;

    /** By task and cluster, as {@link Speeds} has them. */
    final double[][] gains;

    final double[][] powerFactors;
    private final List<Task> tasks;

    Rates(Specification system, Speeds speeds) {
        this.speeds = speeds;
        chip = new Chip(system);
        tasks = system.tasks();
        gains = byTaskAndCluster(speeds::gain);
        powerFactors = byTaskAndCluster(speeds::powerFactor);
        levels = IntStream.range(0, chip.clusters)
                .mapToObj(cluster -> new Levels(
                        List.of(chip.levels[cluster]),
                        system.platform().clusters().get(cluster)))
                .toArray(Levels[]::new);
        highestGain = IntStream.range(0, chip.clusters)
                .mapToDouble(cluster -> IntStream.range(0, tasks.size())
                        .mapToDouble(task -> speeds.gain(task, cluster))
                        .max()
                        .orElseThrow())
                .toArray();
    }

    private double[][] byTaskAndCluster(ToDoubleBiFunction<Integer, Integer> value) {
        return IntStream.range(0, tasks.size())
                .mapToObj(task -> IntStream.range(0, chip.clusters)
                        .mapToDouble(cluster -> value.applyAsDouble(task, cluster))
                        .toArray())
                .toArray(double[][]::new);
    }

    /** The most ticks that one slice can lose. */
    long longestOverhead() {
        return chip.dispatchTicks
                + chip.migrationTicks
                + Arrays.stream(chip.switchTicks).max().orElseThrow();
    }

    /** The task's speed on the core at its top frequency, or 0 where it may not run. */
    double gain(int task, int core) {
        return speeds.gain(task, chip.clusterOf[core]);
    }

    Slice slice(Forecast.Job job, int core, long start, long end, int level) {
        return chip.slice(
                core,
                start,
                end,
                tasks.get(job.task()).name(),
                job.number(),
                levels[chip.clusterOf[core]].frequency[level]);
    }
}
