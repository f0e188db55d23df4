package org.hms.scheduler.internal.fluid.placement;

import java.util.Arrays;
import java.util.List;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Workload;
import org.jspecify.annotations.Nullable;

/**
 * Moves work into holes, which are idle ticks of clusters that should be full. It comes from jobs that then run at a lower
 * pace, or less on clusters that need not be full. A job with more ticks than it needs counts as a hole too.
 *
 * <p>The paths are those of {@link Exchange}. But holes are few and most jobs have work to move, so each search goes backwards
 * from a hole, breadth first, and ends at the first such job. What a failed search has reached is left out of the pass, so a
 * pass takes one step for each pair of a job and an interval, beyond its short searches that succeed.
 */
final class HoleFilling {
    private static final int NONE = -1;
    /** In place of an interval: the job gains by carrying work to its next, */
    private static final int TO_NEXT = -2;
    /** or by handing it back to its previous. */
    private static final int TO_PREVIOUS = -3;

    /** The mark of what a failed search has reached. */
    private static final int DEAD = Integer.MAX_VALUE;

    /** A job that has moved this often is moving ever less, and moves the rest at once. */
    private static final int TURNS_BEFORE_LEAVING = 3;

    /** A job of more intervals than this has room elsewhere, and too much to lose. */
    private static final int SHORT_SPAN = 16;

    /** For one hole in one pass. This ends paths that rounding keeps alive. */
    private static final int MOST_PATHS = 20;

    /** A pass may free ticks that open further paths, but seldom more often than this. */
    private static final int MOST_PASSES = 10;

    private final Placement placement;
    private final Workload workload;
    private final WorkBalance balance;
    private final OptimalityRules optimality;
    private final Budget budget;
    private final int clusters;
    private final long leastTicks;
    private final ActiveJobs active;
    private final Path path;
    /** By job, the search that reached it, and the step by which it gains. */
    private final int[] seen;

    private final int[] giverOf;
    private final int[] intervalOf;
    private final int[] clusterOf;
    private final int[] offerOf;
    /** By interval and cluster, the search that last looked for jobs that take ticks there outright. */
    private final int[] slotSeen;

    private final boolean[] starved;
    private final int[] queue;
    private final int[] turns;
    /** By job; negative until it is asked for. */
    private final double[] movable;

    /** The work that this pass has moved. */
    private double moved;

    private int search;
    private int size;

    private boolean heldOnly;

    /** It ignores amounts under the least ticks. */
    HoleFilling(Placement placement, WorkBalance balance, OptimalityRules optimality, long leastTicks, Budget budget) {
        this.leastTicks = leastTicks;
        this.placement = placement;
        this.balance = balance;
        this.optimality = optimality;
        this.budget = budget;
        workload = placement.workload();
        clusters = placement.speeds().clusters();
        active = new ActiveJobs(workload);
        path = new Path(placement, balance);
        seen = new int[workload.jobs()];
        giverOf = new int[seen.length];
        intervalOf = new int[seen.length];
        clusterOf = new int[seen.length];
        offerOf = new int[seen.length];
        queue = new int[seen.length];
        turns = new int[seen.length];
        movable = new double[seen.length];
        slotSeen = new int[workload.intervals() * clusters];
        starved = new boolean[slotSeen.length];
    }

    /** Fills holes until a pass moves no more than the negligible work. In the first, no job gets a further piece. */
    void run(double negligible) {
        Arrays.fill(turns, 0);
        heldOnly = true;
        pass();
        heldOnly = false;
        int passes = 1;
        while (pass() > negligible && passes < MOST_PASSES && !budget.isSpent()) {
            passes++;
        }
    }

    private double pass() {
        Arrays.fill(seen, 0);
        Arrays.fill(slotSeen, 0);
        Arrays.fill(starved, false);
        Arrays.fill(movable, -1);
        moved = 0;
        for (int interval = 0; interval < workload.intervals(); interval++) {
            for (int cluster = 0; cluster < clusters; cluster++) {
                for (int paths = 0; paths < MOST_PATHS && isHole(interval, cluster); paths++) {
                    begin();
                    if (!finish(findTaker(NONE, null, interval, cluster))) {
                        starved[interval * clusters + cluster] = true;
                        break;
                    }
                }
            }
        }
        for (int job = 0; job < seen.length; job++) {
            for (int paths = 0;
                    paths < MOST_PATHS && seen[job] != DEAD && balance.surplus(job, 0) >= leastTicks;
                    paths++) {
                begin();
                seen[job] = search;
                intervalOf[job] = NONE;
                queue[size++] = job;
                finish(NONE);
            }
        }
        return moved;
    }

    private boolean isHole(int interval, int cluster) {
        return placement.free(interval, cluster) >= leastTicks && optimality.corePrice(interval, cluster) > 0;
    }

    private void begin() {
        budget.check();
        search++;
        size = 0;
    }

    /** Searches on unless a job with work to move has been found, and returns whether there is one. */
    private boolean finish(int found) {
        int source = found;
        for (int head = 0; source == NONE && head < size; head++) {
            source = findTakerFrom(queue[head]);
        }
        if (source == NONE) {
            for (int index = 0; index < size; index++) {
                giveUp(queue[index]);
            }
            return false;
        }
        path.clear();
        for (int job = source; job != NONE && intervalOf[job] != NONE; job = giverOf[job]) {
            if (intervalOf[job] >= 0) {
                path.add(NONE, job, giverOf[job], intervalOf[job], clusterOf[job], offerOf[job]);
            } else {
                path.addCarry(NONE, job, giverOf[job], intervalOf[job] == TO_NEXT);
            }
        }
        double gained = path.push(movable[source], 0);
        if (gained > 0) {
            spend(source);
        }
        // Where rounding has blocked the path, the next search looks for another job.
        movable[source] = gained > 0 ? -1 : 0;
        moved += gained;
        return true;
    }

    private void giveUp(int job) {
        seen[job] = DEAD;
        ShareList shares = placement.of(job);
        for (int index = 0; index < shares.size(); index++) {
            Share share = shares.get(index);
            starved[share.interval * clusters + share.cluster] |= share.ticks >= leastTicks;
        }
    }

    /** Whether the last pass found that no work can be brought to the place. These places are one side of a cut. */
    boolean isStarved(int interval, int cluster) {
        return starved[interval * clusters + cluster];
    }

    /** Labels the jobs that can take from a giver, up to the first that has work to move. */
    private int findTakerFrom(int giver) {
        ShareList shares = placement.of(giver);
        for (int index = 0; index < shares.size(); index++) {
            Share share = shares.get(index);
            int found = share.ticks < leastTicks ? NONE : findTaker(giver, share, share.interval, share.cluster);
            if (found != NONE) {
                return found;
            }
        }
        if (workload.backlog(giver) == 0) {
            return NONE;
        }
        int previous = workload.previous(giver);
        if (balance.mostCarry(previous) - placement.carry(previous) >= leastTicks
                && label(previous, giver, TO_NEXT, NONE, NONE)) {
            return previous;
        }
        int next = workload.next(giver);
        return placement.carry(giver) >= leastTicks && label(next, giver, TO_PREVIOUS, NONE, NONE) ? next : NONE;
    }

    /** The same for one share, or for a hole. Jobs that run in the interval already come first. */
    private int findTaker(int giver, @Nullable Share given, int interval, int cluster) {
        int slot = interval * clusters + cluster;
        boolean outright = slotSeen[slot] != search && (given == null || optimality.mayPause(given));
        ShareList shares = placement.within(interval);
        for (int index = 0; index < shares.size(); index++) {
            Share share = shares.get(index);
            boolean same = share.cluster == cluster;
            if (seen[share.job] < search
                    && (same
                            ? outright && share.room >= leastTicks && optimality.allows(share, cluster)
                            : mayTrade(share, given, cluster))
                    && label(share.job, giver, interval, cluster, same ? NONE : share.cluster)) {
                return share.job;
            }
        }
        if (!outright) {
            return NONE;
        }
        slotSeen[slot] = search;
        for (int place = active.from(interval); !heldOnly && place < active.to(interval); place++) {
            int job = active.at(place, interval);
            if (job != NONE
                    && seen[job] < search
                    && optimality.allows(job, interval, cluster)
                    && placement.room(job, interval) >= leastTicks
                    && label(job, giver, interval, cluster, NONE)) {
                return job;
            }
        }
        return NONE;
    }

    /** Whether a job may pay for the given ticks with those of its share. Only one of the two may gain by that. */
    private boolean mayTrade(Share share, @Nullable Share given, int cluster) {
        return share.ticks >= leastTicks
                && optimality.allows(share, cluster)
                && balance.isFaster(share, cluster, share.cluster)
                && (!heldOnly || placement.ticks(share.job, share.interval, cluster) > 0)
                && (given == null
                        ? optimality.corePrice(share.interval, cluster)
                                > optimality.corePrice(share.interval, share.cluster) * (1 + 1e-6)
                        : optimality.allows(given, share.cluster)
                                && balance.isFaster(given, cluster, share.cluster)
                                && (!heldOnly || placement.ticks(given.job, share.interval, share.cluster) > 0));
    }

    /** Notes how a job gains, if it is new to the search. Returns whether it then has work to move. */
    private boolean label(int job, int giver, int interval, int cluster, int offer) {
        if (seen[job] >= search) {
            return false;
        }
        seen[job] = search;
        giverOf[job] = giver;
        intervalOf[job] = interval;
        clusterOf[job] = cluster;
        offerOf[job] = offer;
        queue[size++] = job;
        movable[job] = movable[job] < 0 ? Math.max(0, movableWork(job)) : movable[job];
        return movable[job] > leastTicks;
    }

    /** What the job lacks at its lowest pace, and what it does on clusters that need not be full. */
    private double movableWork(int job) {
        double work = -balance.surplus(job, 0);
        ShareList shares = placement.of(job);
        for (int index = 0; index < shares.size(); index++) {
            Share share = shares.get(index);
            work += optimality.isOptional(share)
                    ? share.ticks * balance.speed(job, share.interval, share.cluster, 0)
                    : 0;
        }
        return work;
    }

    /** Turns the work that a job has gained into less energy. */
    private void spend(int job) {
        balance.release(job, optimality::isOptional);
        if (++turns[job] == TURNS_BEFORE_LEAVING && workload.span(job) <= SHORT_SPAN) {
            // A job that must free each tick before it can take a slower one would move ever less, so it frees them
            // all.
            for (Share share : List.copyOf(placement.of(job))) {
                if (optimality.isOptional(share)) {
                    placement.add(job, share.interval, share.cluster, -share.ticks);
                }
            }
        }
        if (balance.surplus(job) > 1) {
            balance.fitPace(job);
        }
    }
}
