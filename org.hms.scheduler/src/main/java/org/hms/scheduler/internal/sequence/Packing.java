package org.hms.scheduler.internal.sequence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Chip;
import org.hms.scheduler.internal.instance.Demand;
import org.hms.scheduler.internal.instance.Instance;

/**
 * Gives tasks a core each, the densest first: the cheapest core on which earliest-deadline-first would still meet the
 * deadlines, going by the demand bound function (Baruah, Mok and Rosier). It takes all tasks to be released together, and
 * tests each one's first deadline, so it is a guide and no proof. It takes O(n^2) for n tasks on a core.
 */
final class Packing {
    /** The core of a task that fits on none. */
    static final int NO_CORE = -1;

    /** A preemption costs another dispatch, so a core is filled only to this. */
    private static final double FULL = 0.998;

    /** A task without a core is expected to get this part of the time that the others leave. */
    private static final double REACHABLE = 0.6;

    /** The choices of levels that are estimated. With more, only every few levels are. */
    private static final int MOST_CHOICES = 1500;

    /** The estimates together may place so many tasks. */
    private static final int MOST_PLACED = 60_000;

    /** Placing a task counts once more for so many cores, or tasks on a core. */
    private static final int CORES_PER_PLACE = 128;

    /**
     * @param cores by task
     * @param energy an estimate in watts times ticks, above a platform that sleeps; infinite if the tasks seem not to fit
     */
    record Plan(int[] levels, int[] cores, double energy) {}

    private final Instance instance;
    private final Chip chip;
    private final int[] densestFirst;
    private final double[] window;
    private final double[] period;

    Packing(SearchSpace space) {
        instance = space.instance();
        chip = instance.chip;
        window = IntStream.range(0, instance.tasks())
                .mapToDouble(task -> space.window(instance.firstJob[task]))
                .toArray();
        period = IntStream.range(0, instance.tasks())
                .mapToDouble(task -> (double) instance.horizon / instance.count(task))
                .toArray();
        densestFirst = IntStream.range(0, instance.tasks())
                .boxed()
                .sorted(Comparator.<Integer, Boolean>comparing(task -> instance.demands[task].core < 0)
                        .thenComparingDouble(task -> -instance.demands[task].leastTicks() / window[task]))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** The choices of levels on which the tasks seem to fit, the cheapest first. */
    List<int[]> promisingLevels(Budget budget) {
        int most = Math.min(
                MOST_CHOICES,
                1
                        + MOST_PLACED
                                / instance.tasks()
                                / (1 + Math.max(chip.cores, instance.tasks() / chip.cores) / CORES_PER_PLACE));
        List<int[]> choices = List.of();
        for (int stride = 1;
                choices.isEmpty()
                        && stride
                                <= 2
                                        * Arrays.stream(chip.levels)
                                                .mapToInt(levels -> levels.length)
                                                .max()
                                                .orElseThrow();
                stride++) {
            choices = List.of(new int[0]);
            for (int cluster = 0; cluster < chip.clusters && !choices.isEmpty(); cluster++) {
                int[] own = levels(cluster, stride);
                choices = choices.size() * own.length > most
                        ? List.of()
                        : choices.stream()
                                .flatMap(first -> Arrays.stream(own)
                                        .mapToObj(level -> IntStream.concat(Arrays.stream(first), IntStream.of(level))
                                                .toArray()))
                                .toList();
            }
        }
        return choices.stream()
                .takeWhile(levels -> !budget.isSpent() && !budget.isCancelled())
                .map(levels -> plan(levels, false))
                .filter(plan -> plan.energy < Double.POSITIVE_INFINITY)
                .sorted(Comparator.comparingDouble(Plan::energy))
                .map(Plan::levels)
                .toList();
    }

    /** From the top down to the level at which work costs least; and unused, if the cluster can sleep. */
    private int[] levels(int cluster, int stride) {
        IntToDoubleFunction perCycle = level -> (chip.power[cluster][level] + chip.idle[cluster].coreSavingRate())
                / chip.levels[cluster][level].frequency().toDouble();
        int efficient = IntStream.rangeClosed(0, chip.top(cluster))
                .boxed()
                .min(Comparator.comparingDouble(perCycle::applyAsDouble))
                .orElseThrow();
        IntStream used = IntStream.iterate(chip.top(cluster), level -> level >= efficient, level -> level - stride);
        return (chip.idle[cluster].canSleep() && chip.clusters > 1
                        ? IntStream.concat(used, IntStream.of(Construction.OFF))
                        : used)
                .toArray();
    }

    /** @param spread whether a task takes the emptiest of equally cheap cores, rather than the first */
    Plan plan(int[] levels, boolean spread) {
        int[] cores = new int[densestFirst.length];
        Arrays.fill(cores, NO_CORE);
        double[] length = new double[cores.length];
        double[] demand = new double[cores.length];
        double[] used = new double[chip.cores];
        List<List<Integer>> tasks =
                Stream.<List<Integer>>generate(ArrayList::new).limit(chip.cores).toList();
        double energy = 0;
        for (int task : densestFirst) {
            double least = Double.POSITIVE_INFINITY;
            int best = NO_CORE;
            for (int core = 0; core < chip.cores; core++) {
                double ticks = ticks(task, core, levels);
                double cost = ticks > window[task] ? Double.POSITIVE_INFINITY : energy(task, core, levels);
                boolean better =
                        cost < least || (spread && cost == least && best != NO_CORE && used[core] < used[best]);
                if (better
                        && used[core] + ticks / period[task] <= FULL
                        && admit(task, tasks.get(core), ticks, length, demand, false)) {
                    least = cost;
                    best = core;
                }
            }
            if (best != NO_CORE) {
                length[task] = ticks(task, best, levels);
                admit(task, tasks.get(best), length[task], length, demand, true);
                tasks.get(best).add(task);
                cores[task] = best;
                used[best] += length[task] / period[task];
                energy += least * instance.count(task);
            }
        }
        for (int task : densestFirst) {
            energy += cores[task] == NO_CORE ? spreadOver(task, levels, used) : 0;
        }
        return new Plan(levels, cores, energy + awake(used));
    }

    /** What the clusters that have any load lose of their sleep. */
    double awake(double[] loads) {
        double energy = 0;
        for (int core = 0, counted = -1; core < chip.cores; core++) {
            if (loads[core] > 0 && chip.clusterOf[core] != counted) {
                counted = chip.clusterOf[core];
                energy += chip.idle[counted].clusterSavingRate() * instance.horizon;
            }
        }
        return energy;
    }

    double ticks(int task, int core, int[] levels) {
        int cluster = chip.clusterOf[core];
        return levels[cluster] == Construction.OFF || !instance.demands[task].mayUse(core)
                ? Double.POSITIVE_INFINITY
                : instance.demands[task].ticksOn(core, levels[cluster]);
    }

    /** Of one job. */
    double energy(int task, int core, int[] levels) {
        Demand demand = instance.demands[task];
        int level = levels[chip.clusterOf[core]];
        return demand.paidTicks(core, level) * (demand.powerOn(core, level) + chip.coreIdle[core].coreSavingRate());
    }

    /** The jobs of a task that are due by a time. */
    private double jobsBy(int task, double time) {
        return time < window[task] ? 0 : Math.floor((time - window[task]) / period[task]) + 1;
    }

    /** Whether a core with the other tasks can take the task too. Takes, by task, the demand on its core up to its first deadline. */
    private boolean admit(
            int task, List<Integer> others, double ticks, double[] length, double[] demand, boolean record) {
        double own = ticks;
        for (int other : others) {
            double more = demand[other] + ticks * jobsBy(task, window[other]);
            if (more > window[other]) {
                return false;
            }
            demand[other] = record ? more : demand[other];
            own += length[other] * jobsBy(other, window[task]);
        }
        demand[task] = own;
        return own <= window[task];
    }

    /** The energy of a task that takes what is left on the cores in turn; infinite if that is too little. */
    private double spreadOver(int task, int[] levels, double[] used) {
        if (instance.demands[task].pinned) {
            return Double.POSITIVE_INFINITY;
        }
        double left = 1;
        double time = 0;
        double energy = 0;
        for (int core = 0; core < chip.cores && left > 0; core++) {
            double ticks = ticks(task, core, levels);
            double part = Math.min(left, REACHABLE * (1 - used[core]) * period[task] / ticks);
            if (part > 0) {
                left -= part;
                time += part * ticks;
                used[core] += part * ticks / period[task];
                energy += part * energy(task, core, levels) * instance.count(task);
            }
        }
        return left > 0 || time > window[task] ? Double.POSITIVE_INFINITY : energy;
    }
}
