package org.hms.scheduler.internal.instance;

import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * Lower bounds on a chain's latencies from what is known of its jobs' starts and ends. Where all are known they are the
 * latencies themselves. Each takes one binary search for each task of the chain and job of its first or last task.
 */
public final class Latencies {
    private final Instance instance;
    private final long[] leastTicks;
    private final long[] latestStart;
    private final long[] earliestEnd;

    /** Whether a sequence has looked at a job of another pass. */
    private boolean leftPass;

    /** Takes views by job, which the caller may go on changing. Each task's times must not fall from job to job. */
    public Latencies(Instance instance, long[] latestStart, long[] earliestEnd) {
        this.instance = instance;
        leastTicks =
                Arrays.stream(instance.demands).mapToLong(Demand::leastTicks).toArray();
        this.latestStart = latestStart;
        this.earliestEnd = earliestEnd;
    }

    /** Of an event that the given job of the first task just misses. Tells the visitor of each job on the way. */
    public long reaction(int[] chain, int number, IntConsumer visitor) {
        long written = time(earliestEnd, chain[0], number + 1L);
        visitor.accept(job(chain[0], number));
        visitor.accept(job(chain[0], number + 1L));
        long reader = number + 1L;
        for (int at = 1; at < chain.length; at++) {
            int task = chain[at];
            Instance.Logical logical = instance.logical(chain[at - 1], task);
            reader = logical != null ? logical.reader().ceil(reader) : firstFrom(instance, latestStart, task, written);
            written = Math.max(written + leastTicks[task], time(earliestEnd, task, reader));
            visitor.accept(job(task, reader));
            visitor.accept(job(task, reader - 1));
        }
        return written - time(latestStart, chain[0], number);
    }

    /** Of the data that the given job of the last task writes. */
    public long age(int[] chain, int number, IntConsumer visitor) {
        int last = job(chain[chain.length - 1], number);
        long read = latestStart[last];
        visitor.accept(last);
        long writer = number;
        for (int at = chain.length - 2; at >= 0; at--) {
            int task = chain[at];
            Instance.Logical logical = instance.logical(task, chain[at + 1]);
            writer = logical != null
                    ? logical.writer().floor(writer)
                    : firstFrom(instance, earliestEnd, task, read + 1) - 1;
            read = Math.min(read - leastTicks[task], time(latestStart, task, writer));
            visitor.accept(job(task, writer));
            visitor.accept(job(task, writer + 1));
        }
        return earliestEnd[last] - read;
    }

    /** By how many ticks the latencies exceed their bounds, summed over the jobs that they are counted from. */
    public double excess(Instance.BoundedChain chain) {
        int[] tasks = chain.tasks();
        double sum = 0;
        for (int number = 0; chain.reaction() != Instance.UNBOUNDED && number < instance.count(tasks[0]); number++) {
            sum += Math.max(0, reaction(tasks, number, job -> {}) - chain.reaction());
        }
        for (int number = 0;
                chain.age() != Instance.UNBOUNDED && number < instance.count(tasks[tasks.length - 1]);
                number++) {
            sum += Math.max(0, age(tasks, number, job -> {}) - chain.age());
        }
        return sum;
    }

    /**
     * The chain's longest reaction, or else its longest age.
     *
     * @param everyPass whether the times hold in every pass. If not, only the sequences within the first pass count.
     */
    public long longest(int[] chain, boolean reaction, boolean everyPass) {
        long longest = 0;
        for (int number = 0; number < instance.count(chain[reaction ? 0 : chain.length - 1]); number++) {
            leftPass = false;
            long latency = reaction ? reaction(chain, number, job -> {}) : age(chain, number, job -> {});
            longest = everyPass || !leftPass ? Math.max(longest, latency) : longest;
        }
        return longest;
    }

    private int job(int task, long number) {
        leftPass |= number < 0 || number >= instance.count(task);
        return instance.firstJob[task] + Math.floorMod(number, instance.count(task));
    }

    private long time(long[] times, int task, long number) {
        int count = instance.count(task);
        return number >= 0 && number < count
                ? times[instance.firstJob[task] + (int) number]
                : times[job(task, number)] + Math.floorDiv(number, count) * instance.horizon;
    }

    /** The number of the task's first job, over all passes, whose time is the moment or later. */
    public static long firstFrom(Instance instance, long[] times, int task, long moment) {
        int first = instance.firstJob[task];
        long passes = Math.floorDiv(moment - 1 - times[first], instance.horizon);
        long within = moment - passes * instance.horizon;
        int low = first;
        int high = instance.firstJob[task + 1];
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (times[middle] < within) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return passes * instance.count(task) + low - first;
    }
}
