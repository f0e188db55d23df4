package org.hms.scheduler.internal.instance;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/**
 * A platform in flat form, for solvers that place jobs on single cores. Cores are numbered through all clusters, and
 * levels within each from the slowest. Overheads are in subticks, a part of a tick that makes them whole.
 */
public final class Chip {
    /** A range gets so many even steps. A step then costs under 1% on the usual curves. */
    private static final int RANGE_STEPS = 48;

    /** A horizon in subticks must fit a long, with room for sums. */
    private static final long MOST_SUBTICKS = 1L << 58;

    /** Finer overheads are rounded up, so that work can still be counted in whole numbers. */
    private static final long MOST_SUBTICKS_PER_TICK = 1_000_000;

    public final int clusters;
    public final int cores;
    public final int[] clusterOf;

    /** A cluster's cores are those from here up to the next cluster's first. */
    public final int[] firstCore;

    /** Each core's number within its cluster. Cores that no table could need are left out. */
    public final int[] number;

    /** By cluster: whether several cores share a clock. */
    public final boolean[] shared;

    public final Level[][] levels;

    /** By cluster and level, in watts above idle. */
    public final double[][] power;

    public final IdleCost[] idle;
    public final long subticks;
    public final long dispatch;
    public final long migration;
    public final long[] switchTime;

    /** Whether no overhead was rounded and no range sampled. */
    public final boolean exact;

    Chip(Specification specification) {
        TaskSystem system = specification.system();
        List<Cluster> all = system.platform().clusters();
        clusters = all.size();
        int[][] numbers =
                all.stream().map(cluster -> coreNumbers(specification, cluster)).toArray(int[][]::new);
        number = Arrays.stream(numbers).flatMapToInt(Arrays::stream).toArray();
        cores = number.length;
        clusterOf = new int[cores];
        firstCore = new int[clusters + 1];
        shared = new boolean[clusters];
        levels = new Level[clusters][];
        power = new double[clusters][];
        for (int index = 0; index < clusters; index++) {
            Cluster cluster = all.get(index);
            firstCore[index + 1] = firstCore[index] + numbers[index].length;
            Arrays.fill(clusterOf, firstCore[index], firstCore[index + 1], index);
            shared[index] = cluster.sharedClock() && numbers[index].length > 1;
            levels[index] = SpeedLadder.evenLevels(system.platform(), cluster, RANGE_STEPS)
                    .toArray(Level[]::new);
            power[index] = Arrays.stream(levels[index])
                    .mapToDouble(
                            level -> level.power().minus(cluster.idlePower()).toDouble())
                    .toArray();
        }
        idle = all.stream().map(cluster -> new IdleCost(specification, cluster)).toArray(IdleCost[]::new);
        long horizon = Workload.horizonTicks(system);
        Rational grain = Stream.concat(
                        Stream.of(system.dispatch(), system.migration()),
                        all.stream().map(Cluster::switchTime))
                .reduce(system.tick(), Rational::gcd);
        Rational wanted = system.tick().over(grain);
        subticks = wanted.min(Rational.of(Math.min(MOST_SUBTICKS_PER_TICK, MOST_SUBTICKS / horizon)))
                .floor()
                .longValueExact();
        exact = wanted.equals(Rational.of(subticks)) && all.stream().allMatch(cluster -> cluster.range() == null);
        ToLongFunction<Rational> inSubticks = time -> time.over(system.tick())
                .min(Rational.of(2 * horizon))
                .times(subticks)
                .ceil()
                .longValueExact();
        dispatch = inSubticks.applyAsLong(system.dispatch());
        migration = inSubticks.applyAsLong(system.migration());
        switchTime = all.stream().map(Cluster::switchTime).mapToLong(inSubticks).toArray();
    }

    /** The cores that tasks name, and the first others, up to one for each task. */
    private static int[] coreNumbers(Specification specification, Cluster cluster) {
        List<Task> tasks = specification.system().tasks();
        Set<Integer> numbers = new TreeSet<>();
        for (Task task : tasks) {
            specification
                    .limit(Rule.CORE, task.name())
                    .filter(core -> task.mayRunOn(cluster))
                    .ifPresent(core -> numbers.add(core.floor().intValueExact()));
        }
        for (int core = 0; numbers.size() < Math.min(cluster.cores(), tasks.size()); core++) {
            numbers.add(core);
        }
        return numbers.stream().mapToInt(Integer::intValue).toArray();
    }

    public int top(int cluster) {
        return levels[cluster].length - 1;
    }

    public int coresOf(int cluster) {
        return firstCore[cluster + 1] - firstCore[cluster];
    }

    public boolean canSleep() {
        return Arrays.stream(idle).anyMatch(IdleCost::canSleep);
    }

    /** The whole ticks that hold so many subticks. */
    public long ticks(long inSubticks) {
        return subticks == 1 ? inSubticks : (inSubticks + subticks - 1) / subticks;
    }
}
