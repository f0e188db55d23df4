package org.hms.scheduler.internal.fluid.compaction;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Brings work to short jobs along augmenting paths that add no slice. A job lengthens a slice at its neighbour's cost, the
 * neighbour makes up for it at another of its boundaries, and so on to a job with work to spare. Each search is breadth first
 * and stays near its start.
 */
final class BoundaryFlow {
    /** Rounding of sums of doubles, in ticks of work. */
    private static final double NOISE = 1e-6;

    /** A search looks at so many slices, */
    private static final int MOST_SEEN = 200;

    /** and at so many on either side of the one by which it came to a job. */
    private static final int NEAR = 8;

    /** A path must carry this part of what the job lacks. */
    private static final double LEAST_PART = 0.25;

    /** For all the jobs that one change leaves short. */
    private static final int MOST_PATHS = 8;

    private final LinkedTable table;
    private final List<Part> queue = new ArrayList<>();
    private final List<Job> path = new ArrayList<>();
    private int search;

    BoundaryFlow(LinkedTable table) {
        this.table = table;
    }

    /**
     * Serves the jobs that the table's changes have left short, and returns whether each then has its work.
     *
     * @param openings slices of no length, of one job, which may be given one of them
     */
    boolean mend(List<Part> openings) {
        for (int paths = 0; ; paths++) {
            Job job = firstShort();
            if (job == null) {
                return table.givers.stream().allMatch(table::hasItsWork);
            }
            Job source = paths < MOST_PATHS
                    ? find(job, paths == 0 && !openings.isEmpty() && openings.get(0).job == job ? openings : List.of())
                    : null;
            if (source == null) {
                return false;
            }
            push(job, source);
        }
    }

    private @Nullable Job firstShort() {
        for (Job job : table.givers) {
            if (job.surplus < -NOISE) {
                return job;
            }
        }
        return null;
    }

    /** A job with work to spare, from which the jobs' takers lead back to the given one. */
    private @Nullable Job find(Job job, List<Part> openings) {
        double least = -job.surplus * LEAST_PART;
        job.search = ++search;
        queue.clear();
        enqueue(Objects.requireNonNull(job.latest));
        queue.addAll(openings);
        for (int head = 0; head < queue.size() && head < MOST_SEEN; head++) {

            Job source = step(queue.get(head), true, least);
            source = source != null ? source : step(queue.get(head), false, least);
            if (source != null) {
                return source;
            }
        }
        return null;
    }

    private @Nullable Job step(Part taker, boolean toRight, double least) {
        Part giver = taker.touching(toRight);
        if (giver == null || giver.job.search == search || most(taker, toRight) * taker.speed < least) {
            return null;
        }
        Job job = giver.job;
        job.search = search;
        job.taker = taker;
        job.toRight = toRight;
        if (job.surplus + NOISE >= Math.max(least, giver.speed)) {
            return job;
        }
        if (queue.size() < MOST_SEEN) {
            enqueue(giver);
        }
        return null;
    }

    private static long most(Part taker, boolean toRight) {
        Part giver = taker.touching(toRight);
        return giver == null ? 0 : Math.min(giver.length(), taker.room(toRight));
    }

    /** Adds a slice, which may be out, and its job's nearest others. */
    private void enqueue(Part entry) {
        offer(entry, entry.job);
        Part earlier = entry.earlier;
        Part later = entry.later;
        for (int count = 0; count < NEAR && (earlier != null || later != null); count++) {
            earlier = earlier != null && offer(earlier, entry.job) ? earlier.earlier : null;
            later = later != null && offer(later, entry.job) ? later.later : null;
        }
    }

    /** Returns whether the slice is the job's. */
    private boolean offer(Part part, Job job) {
        if (part.job == job && part.isLinked) {
            queue.add(part);
        }
        return part.job == job;
    }

    /** Moves what the path can carry. Where its steps get in each other's way, a job on it is left short. */
    private void push(Job job, Job source) {
        path.clear();
        double amount = Math.min(-job.surplus, source.surplus);
        for (Job giver = source; giver != job; giver = taker(giver).job) {
            path.add(giver);
            amount = Math.min(amount, most(taker(giver), giver.toRight) * taker(giver).speed);
        }
        Part first = taker(path.get(path.size() - 1));
        if (!first.isLinked) {
            table.add(first);
        }
        for (int index = path.size() - 1; index >= 0; index--) {
            Job giver = path.get(index);
            Part taker = taker(giver);
            double wanted = taker.job == job ? amount : -taker.job.surplus;
            long ticks = taker.isLinked
                    ? Math.min(most(taker, giver.toRight), (long) Math.ceil((wanted - NOISE) / taker.speed))
                    : 0;
            if (ticks <= 0) {
                return;
            }
            table.grow(taker, giver.toRight, ticks);
        }
    }

    private static Part taker(Job giver) {
        return Objects.requireNonNull(giver.taker);
    }
}
