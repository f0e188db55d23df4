package org.hms.scheduler.internal.fluid.placement;

import org.hms.scheduler.internal.instance.Workload;

/** The jobs whose windows hold an interval. They are listed for blocks of intervals, since a list for each would be too large. */
final class ActiveJobs {
    /** In intervals. */
    private static final int BLOCK = 8;

    private final Workload workload;
    /** A block's jobs are those from here up to the next block's start. */
    private final int[] start;

    private final int[] jobs;

    ActiveJobs(Workload workload) {
        this.workload = workload;
        int blocks = (workload.intervals() + BLOCK - 1) / BLOCK;
        start = new int[blocks + 2];
        for (int job = 0; job < workload.jobs(); job++) {
            for (int step = 0, count = blocks(job, blocks); step < count; step++) {
                start[(workload.interval(job, 0) / BLOCK + step) % blocks + 2]++;
            }
        }
        for (int block = 2; block < start.length; block++) {
            start[block] += start[block - 1];
        }
        jobs = new int[start[blocks + 1]];
        for (int job = 0; job < workload.jobs(); job++) {
            for (int step = 0, count = blocks(job, blocks); step < count; step++) {
                jobs[start[(workload.interval(job, 0) / BLOCK + step) % blocks + 1]++] = job;
            }
        }
    }

    /** How many of all blocks the job's window meets. */
    private int blocks(int job, int all) {
        if (workload.span(job) == 0) {
            return 0;
        }
        int first = workload.interval(job, 0);
        int last = workload.interval(job, workload.span(job) - 1);
        return Math.min(all, last / BLOCK - first / BLOCK + 1 + (last < first ? all : 0));
    }

    /** The interval's candidates are at the places from here, */
    int from(int interval) {
        return start[interval / BLOCK];
    }

    /** up to here. */
    int to(int interval) {
        return start[interval / BLOCK + 1];
    }

    /** The job at a place, or -1 if its window misses the interval. */
    int at(int place, int interval) {
        int job = jobs[place];
        int step = interval - workload.interval(job, 0);
        return (step < 0 ? step + workload.intervals() : step) < workload.span(job) ? job : -1;
    }
}
