package org.hms.scheduler.internal.check;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Interrupt;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/**
 * The least rent that one job of a task can pay. It runs at one setting for whole ticks, or else at several and pays for changing
 * between them. Its cost is then concave in their times, which its work and its time limit bind, so two settings are enough to try.
 */
final class Ways {
    /** A job that takes this part too long still counts as in time, which covers the rounding of doubles. */
    private static final double LENIENCE = 1e-9;

    /** A job that interrupts leave very little of its core is not lengthened to the end. */
    private static final int MOST_LENGTHENINGS = 200;

    private final int[] cluster;

    /** The settings that the task may use. */
    private final int[] usable;

    /** By setting, in ticks: the job's work alone, one of each interrupt, and a whole job with its dispatch and interrupts. */
    private final double[] work;

    private final double[] interrupts;
    private final double[] whole;

    /** By cluster, in ticks: what the first slice at each setting pays at least, and what a second setting adds to the span. */
    private final double[] entry;

    private final double[] change;

    /** By cluster, the overhead beyond the entries if the job works at one setting but uses more, or works at two. */
    private final double[] besideOne;

    private final double[] besideTwo;
    private final double dispatch;
    private final double migration;
    private final boolean oneCluster;

    /** By cluster, and last for all, the usable setting of the lowest rent. */
    private final int[] cheapest;

    private double[] prices = new double[0];
    private int first;
    private Cell cell = Cell.NONE;
    private double least;
    private int bestFast;
    private int bestSlow;

    /** The best way's ticks at its two settings, at the cheapest of each one's cluster, and at the cheapest of all. */
    private final double[] best = new double[5];

    Ways(Specification system, Windows windows, int index, List<Setting> settings) {
        Task task = system.tasks().get(index);
        List<Cluster> clusters = system.platform().clusters();
        boolean sporadic = task.kind() == Task.Kind.SPORADIC;
        ToDoubleFunction<Rational> overhead =
                time -> sporadic ? 0 : time.over(system.tick()).toDouble();
        List<Cluster> allowed =
                clusters.stream().filter(each -> windows.mayUse(index, each)).toList();
        cluster = settings.stream().mapToInt(Setting::clusterIndex).toArray();
        usable = IntStream.range(0, settings.size())
                .filter(at -> allowed.contains(settings.get(at).cluster())
                        && system.allows(task.name(), settings.get(at).level().frequency()))
                .toArray();
        work = new double[settings.size()];
        interrupts = new double[work.length];
        whole = new double[work.length];
        for (int at : usable) {
            Setting setting = settings.get(at);
            Rational time = task.timeOn(system.platform(), setting.cluster()).times(setting.stretch());
            List<List<Interrupt>> byCore = interruptsByCore(system, task, setting.cluster());
            work[at] = (sporadic
                            ? time.times(system.horizon()).times(task.density()).over(task.wcet())
                            : time)
                    .over(system.tick())
                    .toDouble();
            interrupts[at] = byCore.stream()
                    .mapToDouble(own -> overhead.applyAsDouble(once(system, own, setting)))
                    .min()
                    .orElseThrow();
            whole[at] = sporadic
                    ? work[at]
                    : byCore.stream()
                            .mapToDouble(own -> wholeTicks(system, time, own, setting))
                            .min()
                            .orElseThrow();
        }
        dispatch = overhead.applyAsDouble(system.dispatch());
        migration = overhead.applyAsDouble(system.migration());
        boolean unbroken = system.isNonpreemptive(task.name());
        oneCluster = unbroken || system.isPinned(task.name()) || allowed.size() == 1;
        boolean stays = unbroken
                || system.isPinned(task.name())
                || allowed.stream().mapToLong(Cluster::cores).sum() == 1;
        entry = new double[clusters.size()];
        change = new double[entry.length];
        besideOne = new double[entry.length];
        besideTwo = new double[entry.length];
        for (int at = 0; at < entry.length; at++) {
            double switching = overhead.applyAsDouble(clusters.get(at).switchTime());
            entry[at] = Math.min(dispatch, switching);
            change[at] = stays ? switching : Math.min(switching, dispatch + migration);
            besideOne[at] = unbroken ? switching : entry[at];
            besideTwo[at] = besideOne[at] - entry[at];
        }
        cheapest = new int[entry.length + 1];
    }

    /** For each core of the cluster that the task may use; one empty list if some core has none. */
    private static List<List<Interrupt>> interruptsByCore(Specification system, Task task, Cluster cluster) {
        Optional<Rational> named = system.limit(Rule.CORE, task.name());
        Map<Integer, List<Interrupt>> byCore = system.interrupts().stream()
                .filter(interrupt -> interrupt.core().cluster().equals(cluster.name()))
                .filter(interrupt ->
                        named.stream().allMatch(Rational.of(interrupt.core().index())::equals))
                .collect(Collectors.groupingBy(interrupt -> interrupt.core().index()));
        return byCore.size() < (named.isPresent() ? 1 : cluster.cores())
                ? List.of(List.of())
                : List.copyOf(byCore.values());
    }

    private static Rational once(Specification system, List<Interrupt> own, Setting setting) {
        return own.stream()
                .map(interrupt -> interrupt.timeOn(system.platform()))
                .reduce(Rational.ZERO, Rational::plus)
                .times(setting.stretch());
    }

    private static double wholeTicks(Specification system, Rational time, List<Interrupt> own, Setting setting) {
        Rational latency = once(system, own, setting).plus(system.dispatch());
        Rational ticks =
                Rational.of(time.plus(system.dispatch()).over(system.tick()).ceil());
        Rational before = Rational.ZERO;
        for (int round = 0; !own.isEmpty() && ticks.isMoreThan(before) && round < MOST_LENGTHENINGS; round++) {
            before = ticks;
            Rational all = time.plus(system.dispatch());
            for (Interrupt interrupt : own) {
                Rational comes = Rational.of(ticks.times(system.tick())
                        .plus(latency)
                        .over(interrupt.gap())
                        .ceil());
                all = all.plus(once(system, List.of(interrupt), setting).times(comes));
            }
            ticks = Rational.of(all.over(system.tick()).ceil());
        }
        return ticks.toDouble();
    }

    /** Turns to a job whose rents are the prices from an index on. */
    void select(double[] all, int from, Cell around) {
        prices = all;
        first = from;
        cell = around;
        Arrays.fill(cheapest, -1);
        for (int at : usable) {
            keepIfCheaper(cluster[at], at);
            keepIfCheaper(entry.length, at);
        }
    }

    private void keepIfCheaper(int among, int setting) {
        cheapest[among] = cheapest[among] < 0 || rent(setting) < rent(cheapest[among]) ? setting : cheapest[among];
    }

    private double rent(int setting) {
        return prices[first + setting];
    }

    /** What the selected job pays at least, less its credits, if it is under way for at most so many ticks. Infinite if it cannot be. */
    double cost(double limit) {
        double lenient = limit * (1 + LENIENCE);
        least = Double.POSITIVE_INFINITY;
        for (int fast : usable) {
            if (work[fast] + dispatch > lenient) {
                continue;
            }
            if (whole[fast] <= lenient) {
                consider(fast, whole[fast], fast, 0, 0, 0, 0);
            }
            int own = cluster[fast];
            double ticks = work[fast] + interrupts[fast];
            if (usable.length > 1 && ticks + dispatch + change[own] <= lenient) {
                consider(fast, ticks + entry[own], fast, 0, dispatch - entry[own], 0, besideOne[own]);
            }
            for (int slow : usable) {
                if (work[slow] > work[fast] && (cluster[slow] == own || !oneCluster)) {
                    mix(fast, slow, lenient);
                }
            }
        }
        return least;
    }

    /** The way that works at two settings for all its time. */
    private void mix(int fast, int slow, double limit) {
        int one = cluster[fast];
        int other = cluster[slow];
        double time = limit - dispatch - (one == other ? change[one] : dispatch + migration);
        double atFast = work[fast] + Math.max(interrupts[fast], interrupts[slow]);
        double atSlow = (time - atFast) / (1 - work[fast] / work[slow]);
        if (atSlow >= 0 && atSlow <= time) {
            consider(
                    fast,
                    time - atSlow + entry[one],
                    slow,
                    atSlow + entry[other],
                    dispatch - entry[one],
                    one == other ? 0 : dispatch - entry[other],
                    one == other ? besideTwo[one] : migration);
        }
    }

    private void consider(
            int fast, double atFast, int slow, double atSlow, double nearFast, double nearSlow, double anywhere) {
        double cost = atFast * rent(fast)
                + atSlow * rent(slow)
                + nearFast * rent(cheapest[cluster[fast]])
                + nearSlow * rent(cheapest[cluster[slow]])
                + anywhere * rent(cheapest[entry.length])
                - cell.credit(prices, cluster[fast], atFast, cluster[slow], atSlow, null);
        if (cost < least) {
            least = cost;
            bestFast = fast;
            bestSlow = slow;
            best[0] = atFast;
            best[1] = atSlow;
            best[2] = nearFast;
            best[3] = nearSlow;
            best[4] = anywhere;
        }
    }

    /** Adds the ticks of the way whose cost was last asked for. */
    void addTo(Plane.Builder plane) {
        plane.add(first + bestFast, best[0]);
        plane.add(first + bestSlow, best[1]);
        plane.add(first + cheapest[cluster[bestFast]], best[2]);
        plane.add(first + cheapest[cluster[bestSlow]], best[3]);
        plane.add(first + cheapest[entry.length], best[4]);
        cell.credit(prices, cluster[bestFast], best[0], cluster[bestSlow], best[1], plane);
    }
}
