package org.hms.scheduler.internal.instance;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Which jobs must end before which others start. The graph may have cycles, which then pass round the table's end. */
public final class Precedences {
    /** The earlier job's end, plus the shift, is no later than the later job's start.
     *
     * @param shift whole passes, and the wait
     * @param lag the wait alone
     */
    public record Edge(int earlier, long shift, int later, long lag) {}

    private static final Edge[] NO_EDGES = {};

    /** For no job at all. */
    static final Precedences NONE = new Precedences(0, List.of());

    /** By job. Read only. */
    public final Edge[][] into;

    public final Edge[][] outOf;

    /** The jobs that have an edge, each after those that it awaits, as far as cycles allow. */
    private final int[] order;

    Precedences(int jobs, List<Edge> edges) {
        into = byJob(jobs, edges, Edge::later);
        outOf = byJob(jobs, edges, Edge::earlier);
        order = order(jobs);
    }

    private static Edge[][] byJob(int jobs, List<Edge> edges, ToIntFunction<Edge> end) {
        int[] count = new int[jobs];
        edges.forEach(edge -> count[end.applyAsInt(edge)]++);
        Edge[][] byJob = new Edge[jobs][];
        for (int job = 0; job < jobs; job++) {
            byJob[job] = count[job] == 0 ? NO_EDGES : new Edge[count[job]];
        }
        edges.forEach(edge -> byJob[end.applyAsInt(edge)][--count[end.applyAsInt(edge)]] = edge);
        return byJob;
    }

    /** Kahn's algorithm; where only cycles are left, it goes on from the first job of them. */
    private int[] order(int jobs) {
        int[] waiting = new int[jobs];
        int[] queue = new int[jobs];
        int size = 0;
        for (int job = 0; job < jobs; job++) {
            waiting[job] = into[job].length;
            if (waiting[job] == 0 && outOf[job].length > 0) {
                queue[size++] = job;
            }
        }
        int next = 0;
        for (int head = 0; ; head++) {
            while (head == size && next < jobs) {
                if (waiting[next] > 0) {
                    waiting[next] = 0;
                    queue[size++] = next;
                }
                next++;
            }
            if (head == size) {
                return Arrays.copyOf(queue, size);
            }
            for (Edge edge : outOf[queue[head]]) {
                if (--waiting[edge.later] == 0) {
                    queue[size++] = edge.later;
                }
            }
        }
    }

    /** Only the edges between jobs of the same pass. */
    public Precedences withinPass() {
        return new Precedences(
                into.length,
                Arrays.stream(into)
                        .flatMap(Arrays::stream)
                        .filter(edge -> edge.shift == edge.lag)
                        .toList());
    }

    /**
     * Narrows windows forwards from releases and backwards from deadlines, as Bellman and Ford would. Without cycles it
     * takes two passes over the edges.
     *
     * @param cause is given the edge that last delayed each job
     * @return a job that has no room left or that awaits itself, or -1
     */
    public int tighten(long[] earliestStart, long[] latestEnd, IntToLongFunction leastTicks, @Nullable Edge[] cause) {
        for (int round = 0; ; round++) {
            int changed = -1;
            for (int job : order) {
                for (Edge edge : into[job]) {
                    long ready = earliestStart[edge.earlier] + edge.shift + leastTicks.applyAsLong(edge.earlier);
                    if (ready > earliestStart[job]) {
                        earliestStart[job] = ready;
                        cause[job] = edge;
                        changed = job;
                    }
                }
                if (earliestStart[job] + leastTicks.applyAsLong(job) > latestEnd[job]) {
                    return job;
                }
            }
            if (changed < 0) {
                break;
            }
            if (round > order.length) {
                return changed;
            }
        }
        for (boolean changed = true; changed; ) {
            changed = false;
            for (int at = order.length - 1; at >= 0; at--) {
                int job = order[at];
                for (Edge edge : outOf[job]) {
                    long due = latestEnd[edge.later] - leastTicks.applyAsLong(edge.later) - edge.shift;
                    changed |= due < latestEnd[job];
                    latestEnd[job] = Math.min(latestEnd[job], due);
                }
            }
        }
        return -1;
    }
}
