package org.hms.scheduler.internal.exhaustive;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.hms.scheduler.internal.instance.Chip;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.model.Feature;

/**
 * The ticks of the exact search, and the numbering of its multipliers: one for each level of each kind of core, and one
 * for each resource. Cores of a cluster are of one kind unless a task names one of them.
 */
final class Grid {
    final Instance instance;
    final int ticks;

    /** The table's tick at which the search starts. Few windows cross it, which leaves few states to start in. */
    final long origin;

    /**
     * Whether it matters where a slice starts: if slices have overheads, or a window is longer than a pass, in which a slice
     * may go on past a pass but not start there. No slice runs across the table's end, so the search then starts at 0.
     */
    final boolean slicesMatter;

    /** By job, the window that the precedences leave. */
    final long[] earliest;

    final long[] latest;
    final int firstResource;
    final int multipliers;

    /** By cluster: whether its cores may be renumbered. */
    final boolean[] interchangeable;

    private final int[] firstOfCore;

    Grid(Instance instance, long[] earliest, long[] latest) {
        this.instance = instance;
        this.earliest = earliest;
        this.latest = latest;
        Chip chip = instance.chip;
        ticks = (int) instance.horizon;
        interchangeable = new boolean[chip.clusters];
        Arrays.fill(interchangeable, true);
        Arrays.stream(instance.demands)
                .filter(demand -> demand.core >= 0)
                .forEach(demand -> interchangeable[chip.clusterOf[demand.core]] = false);
        firstOfCore = new int[chip.cores];
        int count = 0;
        for (int core = 0; core < chip.cores; core++) {
            int cluster = chip.clusterOf[core];
            boolean alike = interchangeable[cluster] && core > chip.firstCore[cluster];
            firstOfCore[core] = alike ? firstOfCore[core - 1] : count;
            count += alike ? 0 : chip.levels[cluster].length;
        }
        firstResource = count;
        multipliers = count + instance.resources.size();
        slicesMatter = instance.system.has(Feature.OVERHEADS)
                || IntStream.range(0, instance.jobs).anyMatch(job -> instance.due[job] - instance.release[job] > ticks);
        origin = slicesMatter
                ? 0
                : LongStream.range(0, ticks)
                        .boxed()
                        .min(Comparator.comparingDouble(this::crossing))
                        .orElseThrow();
    }

    /** About the logarithm of the number of states at a time. */
    private double crossing(long time) {
        double sum = 0;
        for (int job = 0; job < instance.jobs; job++) {
            long since = Math.floorMod(time - earliest[job], instance.horizon);
            long left = latest[job] - earliest[job] - since;
            sum += since > 0 && left > 0
                    ? StrictMath.log(2.0
                            + Math.min(
                                    Math.min(since, left),
                                    instance.demandOf(job).leastTicks()))
                    : 0;
        }
        return sum;
    }

    int multiplier(int core, int level) {
        return firstOfCore[core] + level;
    }

    /** A task's job by its number over all passes. */
    int job(int task, int number) {
        return instance.firstJob[task] + Math.floorMod(number, instance.count(task));
    }

    /** How much later that job is than the one of the table. */
    long shift(int task, int number) {
        return Math.floorDiv(number, instance.count(task)) * instance.horizon;
    }
}
