package org.hms.scheduler.internal.rolling;

/** One job's segments while a move edits them. */
final class SegmentList {
    private static final int ROOM = StagePlan.MOST_SEGMENTS + 1;

    final int[] cores = new int[ROOM];

    /** Where each segment ends. */
    final long[] ends = new long[ROOM];

    final double[] work = new double[ROOM];
    int count;

    void read(Segment[] segments) {
        count = segments.length;
        for (int index = 0; index < count; index++) {
            cores[index] = segments[index].core();
            ends[index] = segments[index].to();
            work[index] = segments[index].work();
        }
    }

    /** Reads another job's segments so many ticks later, with as much of their work as this job has. */
    void read(Segment[] segments, long later, double jobWork) {
        read(segments);
        double left = jobWork;
        for (int index = 0; index < count; index++) {
            ends[index] += later;
            work[index] = index == count - 1 ? left : Math.min(left, work[index]);
            left -= work[index];
        }
    }

    void whole(Entry job, int core) {
        count = 1;
        cores[0] = core;
        work[0] = job.work;
    }

    /** Cuts a segment in two at a tick, with all its work in the second. */
    void cut(int index, long at) {
        System.arraycopy(cores, index, cores, index + 1, count - index);
        System.arraycopy(ends, index, ends, index + 1, count - index);
        System.arraycopy(work, index, work, index + 1, count - index);
        count++;
        ends[index] = at;
        work[index] = 0;
    }

    /** Joins neighbours on one core, and gives the time of a segment without work to a neighbour. */
    Segment[] write(Entry job) {
        int kept = 0;
        for (int index = 0; index < count; index++) {
            boolean empty = work[index] <= 0 && (index < count - 1 || kept > 0);
            if (kept > 0 && (empty || cores[kept - 1] == cores[index])) {
                ends[kept - 1] = ends[index];
                work[kept - 1] += work[index];
            } else if (!empty) {
                cores[kept] = cores[index];
                ends[kept] = ends[index];
                work[kept++] = work[index];
            }
        }
        count = kept;
        return job.segments(cores, ends, work, count);
    }
}
