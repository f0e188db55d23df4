package org.hms.scheduler.internal.instance;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/** How fast each task runs on each cluster. Work is measured in time units at speed 1. */
public final class Speeds {

    /** A level that costs nothing counts as this part of the highest power, so that its logarithm exists. */
    private static final double LEAST_TYPICAL = 1e-8;

    /** The solvers divide by a task's factor of power, so one of 0 counts as this. The verifier counts the true one. */
    private static final double LEAST_FACTOR = 1e-6;

    private final List<Cluster> clusters;
    private final double typicalPower;
    private final SpeedLadder[] ladders;
    private final Rational[] exactWork;
    private final Rational[][] exactGain;
    private final double[] work;
    private final double[][] gain;

    private final double[][] powerFactor;
    private final boolean uniformPower;

    public Speeds(Specification system, Rational unit) {
        this(system, unit, system.platform().clusters(), gains(system));
    }

    /** Speeds on clusters that stand in for the platform's, given by task and cluster at their top frequencies. */
    public Speeds(Specification system, Rational unit, List<Cluster> clusters, Rational[][] gains) {
        Platform platform = system.platform();
        this.clusters = clusters;
        ladders = clusters.stream().map(c -> new SpeedLadder(platform, c)).toArray(SpeedLadder[]::new);
        exactGain = gains;
        int tasks = exactGain.length;
        exactWork = new Rational[tasks];
        work = new double[tasks];
        gain = new double[tasks][clusters.size()];
        powerFactor = new double[tasks][clusters.size()];
        uniformPower = !system.has(Feature.OWN_POWER);
        for (int task = 0; task < tasks; task++) {
            exactWork[task] = system.tasks().get(task).wcet().over(unit);
            work[task] = exactWork[task].toDouble();
            for (int cluster = 0; cluster < clusters.size(); cluster++) {
                gain[task][cluster] = exactGain[task][cluster].toDouble();
                powerFactor[task][cluster] = Math.max(
                        LEAST_FACTOR,
                        system.powerFactor(system.tasks().get(task).name(), clusters.get(cluster)));
            }
        }
        typicalPower = typicalPower(system.tasks().stream()
                        .mapToDouble(task -> task.density().toDouble())
                        .sum()
                / platform.capacity().toDouble());
    }

    /** By task and cluster, the speed at the top frequency, or 0 where the task may not run. */
    public static Rational[][] gains(Specification system) {
        Platform platform = system.platform();
        List<Cluster> clusters = platform.clusters();
        Rational[] plain =
                clusters.stream().map(c -> platform.speed(c, c.topFrequency())).toArray(Rational[]::new);
        Rational[][] gains = new Rational[system.tasks().size()][];
        for (int index = 0; index < gains.length; index++) {
            Task task = system.tasks().get(index);
            gains[index] = plain.clone();
            for (int cluster = 0; cluster < plain.length; cluster++) {
                Rational takes = task.takes().get(clusters.get(cluster).name());
                if (!task.mayRunOn(clusters.get(cluster))) {
                    gains[index][cluster] = Rational.ZERO;
                } else if (takes != null) {
                    gains[index][cluster] = task.wcet().over(takes);
                }
            }
        }
        return gains;
    }

    public int clusters() {
        return ladders.length;
    }

    /** The cores that can be busy at once, which is never more than there are tasks. */
    public int cores(int cluster) {
        return Math.min(clusters.get(cluster).cores(), work.length);
    }

    public int totalCores() {
        return IntStream.range(0, clusters()).map(this::cores).sum();
    }

    /** Whether the cluster's cores could differ in frequency, yet must not. */
    public boolean isShared(int cluster) {
        return clusters.get(cluster).sharedClock() && cores(cluster) > 1 && ladders[cluster].size() > 1;
    }

    public boolean hasSharedClocks() {
        return IntStream.range(0, clusters()).anyMatch(this::isShared);
    }

    public SpeedLadder ladder(int cluster) {
        return ladders[cluster];
    }

    public double work(int task) {
        return work[task];
    }

    public Rational exactWork(int task) {
        return exactWork[task];
    }

    /** The task's speed at the cluster's top frequency, or 0 where it may not run. */
    public double gain(int task, int cluster) {
        return gain[task][cluster];
    }

    /** What the task multiplies the cluster's power above idle by. */
    public double powerFactor(int task, int cluster) {
        return powerFactor[task][cluster];
    }

    /** Whether all tasks draw the same. */
    public boolean hasUniformPower() {
        return uniformPower;
    }

    /** The most that a second of the task's work earns beyond its power, at a price and between two levels. */
    public double worth(int task, int cluster, double price, int fromLevel, int toLevel) {
        double factor = powerFactor[task][cluster];
        return gain[task][cluster] == 0
                ? 0
                : factor * ladders[cluster].worth(price * gain[task][cluster] / factor, fromLevel, toLevel);
    }

    /** The level at which the task earns most at a price. */
    public int bestLevel(int task, int cluster, double price) {
        return ladders[cluster].bestLevel(price * gain[task][cluster] / powerFactor[task][cluster]);
    }

    public double fastest(int task) {
        return Arrays.stream(gain[task]).max().orElseThrow();
    }

    public double speed(int task, int cluster, int level) {
        return gain[task][cluster] * ladders[cluster].ratio(level);
    }

    public Rational exactSpeed(int task, int cluster, Rational frequency) {
        return exactGain[task][cluster]
                .times(frequency)
                .over(clusters.get(cluster).topFrequency());
    }

    /** A power above idle that is typical of the platform at this load, to scale costs by. */
    public double typicalPower() {
        return typicalPower;
    }

    private double typicalPower(double load) {
        double largest = Arrays.stream(ladders)
                .mapToDouble(ladder -> ladder.power(ladder.top()))
                .max()
                .orElseThrow();
        double logs = 0;
        for (SpeedLadder ladder : ladders) {
            int level = IntStream.range(0, ladder.size())
                    .filter(each -> ladder.ratio(each) >= load / 2)
                    .findFirst()
                    .orElse(ladder.top());
            logs += StrictMath.log(Math.max(LEAST_TYPICAL * largest, ladder.power(level)))
                    + StrictMath.log(Math.max(LEAST_TYPICAL * largest, ladder.power(ladder.top())));
        }
        return largest > 0 ? StrictMath.exp(logs / (2 * ladders.length)) : 1;
    }

    /** Whether no task could tell the two clusters apart. */
    public boolean areTwins(int first, int second) {
        return cores(first) == cores(second)
                && isShared(first) == isShared(second)
                && ladders[first].levels().equals(ladders[second].levels())
                && clusters.get(first).idlePower().equals(clusters.get(second).idlePower())
                && IntStream.range(0, work.length)
                        .allMatch(task -> gain[task][first] == gain[task][second]
                                && powerFactor[task][first] == powerFactor[task][second]);
    }
}
