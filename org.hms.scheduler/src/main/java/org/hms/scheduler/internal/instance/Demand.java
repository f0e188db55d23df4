package org.hms.scheduler.internal.instance;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Interrupt;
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

    /** More ticks than any horizon. */
    public static final long ENDLESS = 4 * Limits.MAX_TICKS;

    /** Work and a rate, or two rates, must add up within a long. */
    private static final BigInteger MOST_WORK = BigInteger.ONE.shiftLeft(60);

    /** A job that interrupts leave this little of its core converges too slowly for more than a bound. */
    private static final int MOST_LENGTHENINGS = 200;

    /** A resource or device that a job has from its start until so many ticks after its end. */
    public record Hold(int resource, long tail) {}

    public final String name;
    public final long work;

    /** The share of the work that counts for the energy; infinite if all the slices do. */
    public final double typical;

    /** By cluster and level, the work of a subtick; 0 where the task may not run. */
    public final long[][] rate;

    /** By cluster and level, in watts above idle. */
    public final double[][] power;

    /** By cluster, no table runs a job there in fewer ticks, with its dispatch and its interrupts. */
    public final long[] leastTicks;

    public final boolean nonpreemptive;
    public final boolean pinned;

    /** The core that the task names, or -1. */
    public final int core;

    public final Hold[] holds;

    /** The interrupts of all cores that it may use. */
    public final Threat everyThreat;

    /** Delays are counted in this part of a tick, which makes the period whole. */
    public final long delayScale;

    /** The most that the delays may differ, on the core where interrupts add least; negative if they add too much. */
    public final long jitter;

    /** Whether that limit was not rounded down. */
    public final boolean exactJitter;

    /** Whether nothing was rounded. */
    public final boolean exact;

    /** By cluster, the levels that the task's needs leave; the lowest is above the highest if there are none. */
    private final int[] lowest;

    private final int[] highest;
    private final Map<Threat, Long> jitterUnder = new IdentityHashMap<>();
    private final long leastAnywhere;
    private final long horizon;
    private final Chip chip;

    Demand(Specification system, InterruptTerms terms, Task task, Chip chip, List<Hold> holds, long longestWindow) {
        this.chip = chip;
        this.holds = holds.toArray(Hold[]::new);
        List<Cluster> clusters = system.platform().clusters();
        name = task.name();
        horizon = system.horizonTicks();
        typical = system.has(Feature.TYPICAL_TIMES) ? system.typical(name).toDouble() : Double.POSITIVE_INFINITY;
        nonpreemptive = system.isNonpreemptive(name);
        pinned = system.isPinned(name);
        core = system.limit(Rule.CORE, name)
                .map(number -> chip.core(new Audit.Core(
                        clusters.stream()
                                .filter(task::mayRunOn)
                                .findFirst()
                                .orElseThrow()
                                .name(),
                        number.floor().intValueExact())))
                .orElse(-1);
        lowest = new int[chip.clusters];
        highest = new int[chip.clusters];
        leastTicks = new long[chip.clusters];
        BigInteger forTops = BigInteger.ONE;
        BigInteger forAll = BigInteger.ONE;
        Rational fastest = Rational.ZERO;
        Rational[][] part = new Rational[chip.clusters][];
        for (int index = 0; index < chip.clusters; index++) {
            Cluster cluster = clusters.get(index);
            Rational perHertz = system.tick()
                    .over(chip.subticks)
                    .over(task.timeOn(system.platform(), cluster))
                    .over(cluster.topFrequency());
            part[index] = new Rational[chip.levels[index].length];
            lowest[index] = part[index].length;
            for (int level = 0; level < part[index].length; level++) {
                Rational frequency = chip.levels[index][level].frequency();
                boolean allowed = task.mayRunOn(cluster) && system.allows(name, frequency);
                part[index][level] = allowed ? perHertz.times(frequency).min(Rational.ONE) : Rational.ZERO;
                lowest[index] = allowed ? Math.min(level, lowest[index]) : lowest[index];
                highest[index] = allowed ? level : highest[index];
                forAll = forAll.compareTo(MOST_WORK) <= 0 ? lcm(forAll, part[index][level].denominator()) : forAll;
            }
            forTops = lcm(forTops, part[index][highest[index]].denominator());
            fastest = fastest.max(part[index][highest[index]]);
            leastTicks[index] = lowest[index] > highest[index] ? ENDLESS : leastTicks(system, terms, task, index);
        }
        leastAnywhere = Arrays.stream(leastTicks).min().orElseThrow();
        everyThreat = Threat.of(system, terms, chip, this::mayUse);
        // What interrupts take from a job must fit too.
        BigInteger most = Rational.of(MOST_WORK)
                .over(Rational.ONE.plus(fastest.times(everyThreat.taken(horizon))))
                .ceil();
        boolean fits = forAll.compareTo(most) <= 0;
        work = (fits ? forAll : forTops.compareTo(most) <= 0 ? most.subtract(most.mod(forTops)) : most)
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
        Rational limit = system.limit(Rule.START_JITTER, name).orElse(null);
        Rational window = task.deadline()
                .over(system.tick())
                .min(Rational.of(longestWindow))
                .plus(Rational.ONE);
        BigInteger scale = task.period().over(system.tick()).denominator();
        boolean limited = limit != null
                && limit.minus(everyThreat.latency).isLessThan(window.times(system.tick()))
                && task.kind() == Task.Kind.PERIODIC
                && task.period().isLessThan(system.horizon());
        boolean scalable = scale.multiply(window.ceil()).compareTo(MOST_WORK) <= 0;
        delayScale = limited && scalable ? scale.longValueExact() : 1;
        if (limit != null) {
            Stream.concat(
                            Stream.of(everyThreat),
                            IntStream.range(0, chip.cores).filter(this::mayUse).mapToObj(each -> chip.threat[each]))
                    .forEach(threat -> jitterUnder.put(
                            threat,
                            limit.isLessThan(threat.latency)
                                    ? -1
                                    : !limited
                                            ? ANY_JITTER
                                            : limit.minus(threat.latency)
                                                            .over(system.tick())
                                                            .min(window)
                                                            .times(delayScale)
                                                            .floor()
                                                            .longValueExact()
                                                    - (scalable ? 0 : 1)));
        }
        jitter = jitterUnder.values().stream().max(Long::compare).orElse(ANY_JITTER);
        exactJitter = scalable || !limited;
        exact = fits && exactJitter;
    }

    /** At the highest level that it may use, on the core where interrupts take least. Each that may come lets more come. */
    private long leastTicks(Specification system, InterruptTerms terms, Task task, int index) {
        Cluster cluster = system.platform().clusters().get(index);
        Rational own = task.timeOn(system.platform(), cluster)
                .times(cluster.topFrequency())
                .over(chip.levels[index][highest[index]].frequency())
                .plus(system.dispatch());
        ToLongFunction<Rational> inTicks = time ->
                time.over(system.tick()).min(Rational.of(ENDLESS - 1)).ceil().longValueExact();
        long undisturbed = inTicks.applyAsLong(own);
        long least = ENDLESS;
        for (int each = chip.firstCore[index]; each < chip.firstCore[index + 1] && least > undisturbed; each++) {
            Audit.Core at = new Audit.Core(cluster.name(), chip.number[each]);
            long ticks = undisturbed;
            for (long round = 0, before = -1; ticks > before && round < MOST_LENGTHENINGS; round++) {
                before = ticks;
                Rational time = own;
                for (Interrupt interrupt : system.interrupts().stream()
                        .filter(interrupt -> interrupt.core().equals(at))
                        .toList()) {
                    InterruptTerms.Term term = terms.of(cluster.name()).orElseThrow();
                    time = time.plus(term.time(system, interrupt)
                            .times(Rational.of(system.tick()
                                    .times(ticks)
                                    .plus(term.latency(system, interrupt))
                                    .over(interrupt.gap())
                                    .ceil())));
                }
                ticks = inTicks.applyAsLong(time);
            }
            least = core < 0 || core == each ? Math.min(least, ticks) : least;
        }
        return least;
    }

    private static BigInteger lcm(BigInteger first, BigInteger second) {
        return first.divide(first.gcd(second)).multiply(second);
    }

    public boolean mayUse(int anyCore) {
        return core >= 0 ? core == anyCore : leastTicks[chip.clusterOf[anyCore]] < ENDLESS;
    }

    /** The nearest level that both the task's needs and the core's interrupts allow; -1 if there is none. */
    public int level(int anyCore, int wanted) {
        int low = Math.max(lowest[chip.clusterOf[anyCore]], chip.lowest[anyCore]);
        int high = Math.min(highest[chip.clusterOf[anyCore]], chip.highest[anyCore]);
        return low > high ? -1 : Math.max(low, Math.min(high, wanted));
    }

    /** The most that the delays may differ if the task allows for these interrupts; negative if they add too much. */
    public long jitter(Threat threat) {
        return jitterUnder.getOrDefault(threat, jitter);
    }

    /** No table runs a job in fewer ticks. */
    public long leastTicks() {
        return leastAnywhere;
    }

    /** The ticks that so much work takes after an overhead in subticks; {@link #ENDLESS} if it makes no progress. */
    public long ticks(int cluster, int level, long left, long overhead) {
        long perSubtick = rate[cluster][level];
        return perSubtick == 0
                ? ENDLESS
                : Math.min(ENDLESS, chip.ticks((left + perSubtick - 1) / perSubtick + overhead));
    }

    /**
     * The same for the last piece of a job that interrupts can take time from. Any answer above the room means only that it does not fit.
     *
     * @param underWay the ticks since the job's start
     * @param fastest the highest rate of its pieces, this one included
     */
    public long ticks(
            int cluster, int level, long left, long overhead, Threat threat, long underWay, long fastest, long room) {
        long ticks = 0;
        for (long before = -1; ticks > before && ticks <= room; ) {
            before = ticks;
            ticks = underWay + ticks > horizon
                    ? ENDLESS
                    : Math.max(1, ticks(cluster, level, left + threat.taken(underWay + ticks) * fastest, overhead));
        }
        return ticks;
    }

    /** The ticks of one unbroken job at a level, without interrupts. */
    public long ticks(int cluster, int level) {
        return ticks(cluster, level, work, chip.dispatch);
    }

    /** The ticks of one unbroken job on a core, with its interrupts, at the nearest level that it may use there. */
    public long ticksOn(int anyCore, int wanted) {
        int cluster = chip.clusterOf[anyCore];
        int level = chip.shared[cluster]
                ? Math.max(chip.lowest[anyCore], Math.min(chip.highest[anyCore], wanted))
                : level(anyCore, wanted);
        if (level < 0 || chip.threat[anyCore] == Threat.NONE) {
            return level < 0 ? ENDLESS : ticks(cluster, level);
        }
        return ticks(cluster, level, work, chip.dispatch, chip.threat[anyCore], 0, rate[cluster][level], horizon);
    }

    /** In watts above idle, at that level. */
    public double powerOn(int anyCore, int wanted) {
        return power[chip.clusterOf[anyCore]][Math.max(0, level(anyCore, wanted))];
    }

    /** The ticks of such a job that count for the energy. */
    public double paidTicks(int anyCore, int wanted) {
        long ticks = ticksOn(anyCore, wanted);
        int cluster = chip.clusterOf[anyCore];
        return typical > 1 || ticks >= ENDLESS
                ? ticks
                : (typical * work / rate[cluster][level(anyCore, wanted)] + chip.dispatch) / chip.subticks;
    }
}
