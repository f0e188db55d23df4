package org.hms.scheduler.internal.overheads;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.fluid.planning.Draft;
import org.hms.scheduler.internal.instance.Chip;
import org.hms.scheduler.internal.instance.Clusters;
import org.hms.scheduler.internal.instance.Run;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.internal.instance.Tasks;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/** Variants of a system in which each cluster that takes time to switch keeps one frequency. */
final class ConstantLevels {

    private ConstantLevels() {}

    /** From the draft's mean frequency on each cluster, by way of its higher ones, to the top. */
    static List<UnaryOperator<Specification>> choices(Specification system, Draft draft) {
        List<Cluster> clusters = system.platform().clusters();
        double[] time = new double[clusters.size()];
        double[] cycles = new double[clusters.size()];
        List<NavigableMap<Double, Double>> timeAt = clusters.stream()
                .<NavigableMap<Double, Double>>map(cluster -> new TreeMap<>())
                .toList();
        for (Run run : draft.runs()) {
            time[run.cluster()] += (double) run.length();
            cycles[run.cluster()] += run.length() * run.frequency().toDouble();
            timeAt.get(run.cluster()).merge(run.frequency().toDouble(), (double) run.length(), Double::sum);
        }
        Chip chip = new Chip(system);
        List<IntToDoubleFunction> frequencies = List.of(
                cluster -> 0.99 * cycles[cluster] / Math.max(1, time[cluster]),
                cluster -> 1.02 * cycles[cluster] / Math.max(1, time[cluster]),
                cluster -> highest(timeAt.get(cluster), 0.1 * time[cluster]),
                cluster -> highest(timeAt.get(cluster), 0.01 * time[cluster]),
                cluster -> highest(timeAt.get(cluster), 0),
                cluster -> Double.POSITIVE_INFINITY);
        return frequencies.stream()
                .map(frequency -> IntStream.range(0, time.length)
                        .mapToObj(index ->
                                fixed(clusters.get(index), List.of(chip.levels[index]), frequency.applyAsDouble(index)))
                        .toList())
                .distinct()
                .<UnaryOperator<Specification>>map(fixed -> lengthened ->
                        on(lengthened, new Platform(system.platform().name(), fixed)))
                .toList();
    }

    /** The highest frequency, leaving out so much of the time at the top. */
    private static double highest(NavigableMap<Double, Double> timeAt, double leftOut) {
        double above = 0;
        for (Map.Entry<Double, Double> level : timeAt.descendingMap().entrySet()) {
            above += level.getValue();
            if (above > leftOut) {
                return level.getKey();
            }
        }
        return 0;
    }

    /** The cluster with only its most efficient level of at least the frequency. */
    private static Cluster fixed(Cluster cluster, List<Level> offered, double frequency) {
        if (cluster.switchTime().signum() == 0 && cluster.range() == null) {
            return cluster;
        }
        double least = Math.min(frequency, cluster.topFrequency().toDouble());

        Level level = offered.stream()
                .filter(each -> each.frequency().toDouble() >= least)
                .min(Comparator.comparing(
                        each -> each.power().minus(cluster.idlePower()).over(each.frequency())))
                .orElseThrow();
        return Clusters.withLevels(cluster, cluster.switchTime().signum() == 0 ? offered : List.of(level));
    }

    /** Speeds and {@code takes} times refer to top frequencies, so the tasks are restated for the slower platform. */
    private static Specification on(Specification system, Platform slower) {
        Platform platform = system.platform();
        Rational stretch = platform.topRate().over(slower.topRate());
        List<Task> tasks = new ArrayList<>();
        for (Task task : system.tasks()) {
            Map<String, Rational> takes = new TreeMap<>(task.takes());
            takes.replaceAll((name, time) -> time.times(
                            platform.cluster(name).orElseThrow().topFrequency())
                    .over(slower.cluster(name).orElseThrow().topFrequency()));
            tasks.add(Tasks.placed(task.withWcet(task.wcet().times(stretch)), task.onlyOn(), takes));
        }
        return Specifications.standIn(system, slower, tasks, name -> name);
    }
}
