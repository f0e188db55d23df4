package org.hms.scheduler.internal.sequence;

import java.util.Arrays;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.internal.instance.Latencies;
import org.hms.scheduler.internal.instance.Precedences;

/**
 * Which job of a chain hands its result to which, as a table stands. If a writer ends just after its reader starts, the latency jumps by a
 * period. So a move may treat these pairs like precedences, and latencies then change no more than the jobs' times do.
 */
final class Dataflow {
    static final Precedences.Edge[] NONE = new Precedences.Edge[0];

    private final SearchSpace space;
    private final Timetable table;
    private final Instance instance;

    Dataflow(SearchSpace space, Timetable table) {
        this.space = space;
        this.table = table;
        instance = table.instance;
    }

    /** From the jobs whose result this one is the first to read. */
    Precedences.Edge[] into(int job) {
        return edges(job, space.feeding()[instance.taskOf[job]], true);
    }

    /** To the jobs that are the first to read this one's result. */
    Precedences.Edge[] outOf(int job) {
        return edges(job, space.fed()[instance.taskOf[job]], false);
    }

    private Precedences.Edge[] edges(int job, int[] tasks, boolean reads) {
        Precedences.Edge[] edges = tasks.length == 0 ? NONE : new Precedences.Edge[tasks.length];
        int count = 0;
        int own = instance.taskOf[job];
        int number = job - instance.firstJob[own];
        for (int task : tasks) {
            table.effort++;
            long other = reads
                    ? firstFrom(table.end, task, table.start[job] + 1) - 1
                    : firstFrom(table.start, task, table.end[job]);
            int partner = instance.firstJob[task] + Math.floorMod(other, instance.count(task));
            long shift = Math.floorDiv(other, instance.count(task)) * instance.horizon;
            if (reads
                    ? firstFrom(table.start, own, table.end[partner] + shift) == number
                    : firstFrom(table.end, own, table.start[partner] + shift + 1) - 1 == number) {
                edges[count++] = reads
                        ? new Precedences.Edge(partner, shift, job, 0)
                        : new Precedences.Edge(job, -shift, partner, 0);
            }
        }
        return count == edges.length ? edges : Arrays.copyOf(edges, count);
    }

    private long firstFrom(long[] times, int task, long moment) {
        return Latencies.firstFrom(instance, times, task, moment);
    }
}
