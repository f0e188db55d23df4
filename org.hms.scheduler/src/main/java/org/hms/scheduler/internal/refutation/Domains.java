package org.hms.scheduler.internal.refutation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Demand;
import org.hms.scheduler.internal.instance.Instance;

/**
 * What is still possible for each job, in a relaxation in which every core runs at its top level and no switch or
 * migration takes time. There a nonpreemptive job takes just its least time, since ending sooner breaks no rule.
 */
final class Domains {
    /** Sets of cores are bits of a long. On a larger chip nothing is inferred of single cores. */
    private static final int MOST_CORES = 63;

    final Instance instance;
    final long[] earliestStart;
    final long[] latestStart;
    final long[] earliestEnd;
    final long[] latestEnd;
    final long[] cores;
    final long[] leastTicks;
    final boolean hasCores;

    /** Whether any bound has moved since this was last cleared. */
    boolean changed;

    /** Whether the bounds hold for the jobs of every pass. If not, they are those of one pass of a table that may be longer. */
    boolean everyPass = true;

    private Domains(Instance instance, long[][] values) {
        this.instance = instance;
        earliestStart = values[0].clone();
        latestStart = values[1].clone();
        earliestEnd = values[2].clone();
        latestEnd = values[3].clone();
        cores = values[4].clone();
        leastTicks = values[5].clone();
        hasCores = instance.chip.cores <= MOST_CORES;
    }

    static Domains of(Instance instance) {
        long[] ofTask = Arrays.stream(instance.demands)
                .mapToLong(demand -> IntStream.range(0, Math.min(MOST_CORES, instance.chip.cores))
                        .filter(demand::mayUse)
                        .mapToLong(core -> 1L << core)
                        .sum())
                .toArray();
        long[] cores =
                Arrays.stream(instance.taskOf).mapToLong(task -> ofTask[task]).toArray();
        long[] least = Arrays.stream(instance.taskOf)
                .mapToLong(task -> instance.demands[task].leastTicks())
                .toArray();
        return new Domains(
                instance, new long[][] {instance.release, instance.due, instance.release, instance.due, cores, least});
    }

    Domains copy() {
        Domains copy = new Domains(
                instance, new long[][] {earliestStart, latestStart, earliestEnd, latestEnd, cores, leastTicks});
        copy.everyPass = everyPass;
        return copy;
    }

    long coresOf(int cluster) {
        return (1L << instance.chip.firstCore[cluster + 1]) - (1L << instance.chip.firstCore[cluster]);
    }

    void startFrom(int job, long time) {
        changed |= time > earliestStart[job];
        earliestStart[job] = Math.max(earliestStart[job], time);
    }

    void startUntil(int job, long time) {
        changed |= time < latestStart[job];
        latestStart[job] = Math.min(latestStart[job], time);
    }

    void endUntil(int job, long time) {
        changed |= time < latestEnd[job];
        latestEnd[job] = Math.min(latestEnd[job], time);
    }

    void keepCores(int job, long allowed) {
        changed |= (cores[job] & ~allowed) != 0;
        cores[job] &= allowed;
    }

    /** Makes the job's own bounds agree, and returns whether any times are left. */
    boolean settle(int job) {
        Demand demand = instance.demandOf(job);
        long longest = 0;
        if (hasCores && (demand.pinned || demand.nonpreemptive)) {
            long least = Long.MAX_VALUE;
            for (int cluster = 0; cluster < instance.chip.clusters; cluster++) {
                if (demand.leastTicks[cluster] > latestEnd[job] - earliestStart[job]) {
                    keepCores(job, ~coresOf(cluster));
                } else if ((cores[job] & coresOf(cluster)) != 0) {
                    least = Math.min(least, demand.leastTicks[cluster]);
                    longest = Math.max(longest, demand.leastTicks[cluster]);
                }
            }
            if (cores[job] == 0) {
                return false;
            }
            changed |= least > leastTicks[job];
            leastTicks[job] = least;
        }
        earliestEnd[job] = Math.max(earliestEnd[job], earliestStart[job] + leastTicks[job]);
        startUntil(job, latestEnd[job] - leastTicks[job]);
        if (hasCores && demand.nonpreemptive) {
            endUntil(job, latestStart[job] + longest);
        }
        return earliestStart[job] <= latestStart[job];
    }
}
