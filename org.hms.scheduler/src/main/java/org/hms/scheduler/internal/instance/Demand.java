package org.hms.scheduler.internal.instance;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/**
 * What each job of one task needs, and what a piece of it costs. Work is a whole number, and so is what a subtick does of it. Where no
 * common denominator fits a long, rates are rounded down, so a job that is done by this count is done in exact arithmetic.
 */
public final class Demand {
    /** No limit on the start jitter. */
    public static final long ANY_JITTER = Long.MAX_VALUE;

    /** Work and a rate, or two rates, must add up within a long. */
    private static final BigInteger MOST_WORK = BigInteger.ONE.shiftLeft(60);

    public final String name;
    public final long work;

    /** By cluster and level, the work of a subtick; 0 where the task may not run. */
    public final long[][] rate;

    /** By cluster and level, in watts above idle. */
    public final double[][] power;

    /** By cluster, no table runs a job there in fewer ticks, its dispatch included. */
    public final long[] leastTicks;

    public final boolean nonpreemptive;
    public final boolean pinned;

    /** The core that the task names, or -1. */
    public final int core;

    public final int[] resources;

    /** Delays are counted in this part of a tick, which makes the period whole. */
    public final long delayScale;

    /** The most that the delays may differ. */
    public final long jitter;

    /** Whether that limit was not rounded down. */
    public final boolean exactJitter;

    /** Whether nothing was rounded. */
    public final boolean exact;

    private final long leastAnywhere;
    private final Chip chip;

    Demand(Specification system, Task task, Chip chip, Map<String, Integer> resourceIndex, long longestWindow) {
        this.chip = chip;
        List<Cluster> clusters = system.platform().clusters();
        name = task.name();

        leastTicks = new long[chip.clusters];
        BigInteger forTops = BigInteger.ONE;
        BigInteger forAll = BigInteger.ONE;
        Rational[][] part = new Rational[chip.clusters][];
        for (int index = 0; index < chip.clusters; index++) {
            Cluster cluster = clusters.get(index);
            Rational time = task.timeOn(system.platform(), cluster);
            Rational top =
                    task.mayRunOn(cluster) ? system.tick().over(chip.subticks).over(time) : Rational.ZERO;
            leastTicks[index] = task.mayRunOn(cluster)
                    ? time.plus(system.dispatch())
                            .over(system.tick())
                            .min(Rational.of(4 * Limits.MAX_TICKS))
                            .ceil()
                            .longValueExact()
                    : 4 * Limits.MAX_TICKS;
            part[index] = Arrays.stream(chip.levels[index])
                    .map(level -> top.times(level.frequency())
                            .over(cluster.topFrequency())
                            .min(Rational.ONE))
                    .toArray(Rational[]::new);
            forTops = lcm(forTops, part[index][chip.top(index)].denominator());
            for (int level = 0; level < part[index].length && forAll.compareTo(MOST_WORK) <= 0; level++) {
                forAll = lcm(forAll, part[index][level].denominator());
            }
        }
        leastAnywhere = Arrays.stream(leastTicks).min().orElseThrow();
        boolean fits = forAll.compareTo(MOST_WORK) <= 0;
        work = (fits
                        ? forAll
                        : forTops.compareTo(MOST_WORK) <= 0 ? MOST_WORK.subtract(MOST_WORK.mod(forTops)) : MOST_WORK)
                .longValueExact();
        rate = new long[chip.clusters][];
        power = new double[chip.clusters][];
        for (int index = 0; index < chip.clusters; index++) {
            double factor = system.powerFactor(name, clusters.get(index));
            rate[index] = Arrays.stream(part[index])
                    .mapToLong(each -> each.times(work).floor().longValueExact())
                    .toArray();
            power[index] = factor == 1
                    ? chip.power[index]
                    : Arrays.stream(chip.power[index])
                            .map(each -> factor * each)
                            .toArray();
        }
        nonpreemptive = system.isNonpreemptive(name);
        pinned = system.isPinned(name);
        core = system.limit(Rule.CORE, name)
                .map(number -> IntStream.range(0, chip.cores)
                        .filter(each -> task.mayRunOn(clusters.get(chip.clusterOf[each]))
                                && number.equals(Rational.of(chip.number[each])))
                        .findFirst()
                        .orElseThrow())
                .orElse(-1);
        resources = system.targets(Rule.USES, name).stream()
                .mapToInt(resource -> resourceIndex.getOrDefault(resource, -1))
                .toArray();
        Rational limit = system.limit(Rule.START_JITTER, name)
                .map(time -> time.over(system.tick()))
                .orElse(null);
        Rational window = task.deadline()
                .over(system.tick())
                .min(Rational.of(longestWindow))
                .plus(Rational.ONE);
        BigInteger scale = task.period().over(system.tick()).denominator();
        boolean limited = limit != null
                && limit.isLessThan(window)
                && task.kind() == Task.Kind.PERIODIC
                && task.period().isLessThan(system.horizon());
        boolean scalable = scale.multiply(window.ceil()).compareTo(MOST_WORK) <= 0;
        delayScale = limited && scalable ? scale.longValueExact() : 1;
        jitter = limit != null && limited
                ? limit.times(delayScale).floor().longValueExact() - (scalable ? 0 : 1)
                : ANY_JITTER;
        exactJitter = scalable || !limited;
        exact = fits && exactJitter;
    }

    private static BigInteger lcm(BigInteger first, BigInteger second) {
        return first.divide(first.gcd(second)).multiply(second);
    }

    public boolean mayUse(int anyCore) {
        int cluster = chip.clusterOf[anyCore];
        return core >= 0 ? core == anyCore : leastTicks[cluster] < 4 * Limits.MAX_TICKS;
    }

    /** No table runs a job in fewer ticks. */
    public long leastTicks() {
        return leastAnywhere;
    }

    /** The ticks that so much work takes after an overhead in subticks; more than any horizon if it makes no progress. */
    public long ticks(int cluster, int level, long left, long overhead) {
        long perSubtick = rate[cluster][level];
        return perSubtick == 0
                ? 4 * Limits.MAX_TICKS
                : Math.min(4 * Limits.MAX_TICKS, chip.ticks((left + perSubtick - 1) / perSubtick + overhead));
    }

    /** The ticks of one unbroken job at a level. */
    public long ticks(int cluster, int level) {
        return ticks(cluster, level, work, chip.dispatch);
    }
}
