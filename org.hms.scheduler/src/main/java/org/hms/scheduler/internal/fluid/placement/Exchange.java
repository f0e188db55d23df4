package org.hms.scheduler.internal.fluid.placement;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.model.Monitor;

/**
 * Brings work to the jobs that want it along augmenting paths, in Dinic's phases. A phase follows the shortest paths to
 * every end that it can reach, not only to the nearest, which saves most of the phases.
 *
 * <p>In one step a taker gets ticks on a cluster from a giver in the same interval. It pays with ticks in which it
 * did not run, or with its ticks on a slower cluster. The giver then takes elsewhere, until someone takes idle time
 * or has work to spare. For tasks whose speeds are proportional, these exchanges reach every schedule of the same
 * busy time; in general they are a heuristic, and the bound tells whether they sufficed. A task whose deadline exceeds
 * its period may also move work between neighbouring jobs.
 *
 * <p>No cluster or interval is ever overfilled, and no job between the ends of a path ends short. A phase takes one step
 * for each pair of a job and an interval in its window (Dinic, 1970).
 */
final class Exchange {
    /** Where a job may take time. */
    enum Reach {
        /** Only where it has some already, which adds no piece. */
        HELD,
        OPTIMAL,
        ANYWHERE
    }

    /** Where a path may end, besides at a job that has too much work. */
    enum Supply {
        /** In idle time of clusters that should be full. */
        HOLES,
        /** In any idle time, unless that leaves a hole. */
        IDLE_TIME,
        /** Also at a job that can make up for the loss at a higher pace. */
        IDLE_TIME_OR_PACE,
        /** In any idle time, or at such a job if it needs its higher level anyway. No job that runs throughout gives. */
        NO_SLIVER,
        /** Even if that leaves a hole. */
        ANYTHING
    }

    /**
     * The rules of a search.
     *
     * @param leastTicks it ignores smaller amounts
     * @param leastPart it ends when a phase brings less than this part of what is wanted
     */
    record Rules(Reach reach, Supply supply, long leastTicks, double leastPart) {}

    private static final int UNSEEN = -1;
    private static final int DEAD = -2;
    private static final int NONE = Arcs.NONE;

    /** A true flow needs far fewer; this ends one that rounding keeps alive. */
    private static final int MAX_PHASES = 2000;

    /** So many phases without progress end the last search, which may go anywhere. One ends the others. */
    private static final int MAX_STALLS = 3;

    /** Less than this part of the smallest amount is no progress. */
    private static final double LEAST_PROGRESS = 0.01;

    /** A job with less work to spare than this part of the smallest amount can hardly give it. */
    private static final double LEAST_SPARE = 0.05;

    private final Placement placement;
    private final Workload workload;
    private final WorkBalance balance;

    private final Monitor monitor;
    private final int clusters;
    private final int slotNodes;
    private final int[] nodeDepth;
    private final int[] jobDepth;
    private final Arcs arcs;
    private final int[] queue;
    private final double[] wish;
    /** By interval and cluster, whether a job there had work to spare as the phase began. */
    private final boolean[] hasSpare;

    private final Path path;
    private Rules rules = new Rules(Reach.HELD, Supply.HOLES, 1, 0);

    Exchange(Placement placement, WorkBalance balance, OptimalityRules optimality, Monitor monitor) {
        this.placement = placement;
        this.balance = balance;

        this.monitor = monitor;
        workload = placement.workload();
        clusters = placement.speeds().clusters();
        int jobs = workload.jobs();
        slotNodes = 2 * workload.intervals() * clusters;
        nodeDepth = new int[slotNodes + 2 * jobs];
        jobDepth = new int[jobs];
        arcs = new Arcs(placement, balance, optimality, nodeDepth);
        queue = new int[jobs];
        wish = new double[jobs];
        hasSpare = new boolean[slotNodes / 2];
        path = new Path(placement, balance);
    }

    /**
     * Augments until no path is left.
     *
     * @param wanted the work that a job wants; asked before each phase
     */
    void run(Rules newRules, IntToDoubleFunction wanted) {
        rules = newRules;
        double leastWished = Double.POSITIVE_INFINITY;
        int stalls = 0;
        for (int phase = 0; phase < MAX_PHASES; phase++) {
            monitor.check();
            int sources = findSources(wanted);
            double wished = 0;
            for (int source = 0; source < sources; source++) {
                wished += wish[queue[source]];
            }

            // Rounding can pass a tick round for ever.
            double enough = Math.max(LEAST_PROGRESS * rules.leastTicks, rules.leastPart * wished);
            stalls = wished < leastWished - enough ? 0 : stalls + 1;
            leastWished = Math.min(leastWished, wished);
            if (stalls == (rules.reach == Reach.ANYWHERE ? MAX_STALLS : 1)) {
                break;
            }
            if (!explore(sources) || !serveAll(sources)) {
                break;
            }
        }
    }

    private boolean serveAll(int sources) {
        arcs.rewind(rules);
        boolean progress = false;
        for (int source = 0; source < sources; source++) {
            progress |= serve(queue[source]);
        }
        return progress;
    }

    /** Searches as far as the rules allow, and moves nothing. */
    void survey(Rules newRules, IntToDoubleFunction wanted) {
        rules = newRules;
        explore(findSources(wanted));
    }

    /** Whether the last search, which found no path, came by the job. */
    boolean reached(int job) {
        return jobDepth[job] != UNSEEN;
    }

    /** How that search could take time in the interval on the cluster: 0 not at all, 1 by trading, 2 outright. */
    int reach(int interval, int cluster) {
        int node = 2 * (interval * clusters + cluster);
        return nodeDepth[node] != UNSEEN ? 2 : nodeDepth[node + 1] != UNSEEN ? 1 : 0;
    }

    /** Puts the jobs that want work first in the queue, and returns how many they are. */
    private int findSources(IntToDoubleFunction wanted) {
        int sources = 0;
        for (int job = 0; job < wish.length; job++) {
            wish[job] = wanted.applyAsDouble(job);
            if (wish[job] > balance.noise(job)) {
                queue[sources++] = job;
            }
        }
        return sources;
    }

    /** Labels breadth first, and returns whether any path has an end. */
    private boolean explore(int sources) {
        Arrays.fill(nodeDepth, UNSEEN);
        Arrays.fill(jobDepth, UNSEEN);
        arcs.rewind(rules);
        for (int source = 0; source < sources; source++) {
            jobDepth[queue[source]] = 0;
        }
        Arrays.fill(hasSpare, false);
        for (int job = 0; sources > 0 && job < wish.length; job++) {
            if (balance.surplus(job, sparePace(job)) > LEAST_SPARE * rules.leastTicks) {
                ShareList shares = placement.of(job);
                for (int index = 0; index < shares.size(); index++) {
                    hasSpare[shares.get(index).interval * clusters + shares.get(index).cluster] = true;
                }
            }
        }
        boolean found = false;
        int size = sources;
        for (int head = 0; head < size; head++) {
            int job = queue[head];

            for (int node = arcs.next(job, UNSEEN); node != NONE; node = arcs.next(job, UNSEEN)) {
                nodeDepth[node] = jobDepth[job];
                found = found || arcs.endsInIdleTime(node) || sparingGiver(node, job) != NONE;
                size = enqueueGivers(node, job, size);
            }
        }
        return found;
    }

    /** Labels the node's unseen givers, and returns the queue's new size. */
    private int enqueueGivers(int node, int taker, int size) {
        if (node >= slotNodes) {
            return jobDepth[neighbour(node, taker)] == UNSEEN ? enqueue(neighbour(node, taker), taker, size) : size;
        }
        int newSize = size;
        int cluster = node / 2 % clusters;
        ShareList shares = placement.within(node / 2 / clusters);
        for (int index = shares.size() - 1; index >= 0; index--) {
            Share share = shares.get(index);
            if (share.cluster == cluster && jobDepth[share.job] == UNSEEN && arcs.mayGive(share, taker)) {
                newSize = enqueue(share.job, taker, newSize);
            }
        }
        return newSize;
    }

    private int enqueue(int giver, int taker, int size) {
        jobDepth[giver] = jobDepth[taker] + 1;
        queue[size] = giver;
        return size + 1;
    }

    /** Pushes along paths from the source, depth first, until it has its wish or none is left. */
    private boolean serve(int source) {
        boolean progress = false;
        int job = source;
        path.clear();
        while (wish[source] > balance.noise(source)) {
            int node = arcs.next(job, path.length());
            if (node == NONE) {
                jobDepth[job] = DEAD;
                if (path.length() == 0) {
                    break;
                }
                job = path.removeLast();
                continue;
            }
            boolean idle = arcs.endsInIdleTime(node);
            int giver = idle ? NONE : sparingGiver(node, job);
            if (idle || giver != NONE) {
                extend(job, node, giver);
                double gained = path.push(wish[source], idle ? 0 : sparePace(giver));
                wish[source] -= gained;
                progress |= gained > 0;
                if (gained == 0) {
                    nodeDepth[path.weakestNode()] = DEAD;
                }
                job = source;
                path.clear();
                continue;
            }
            giver = nextGiver(node, job, path.length() + 1);
            if (giver == NONE) {
                nodeDepth[node] = DEAD;
            } else {
                extend(job, node, giver);
                job = giver;
            }
        }
        return progress;
    }

    private void extend(int taker, int node, int giver) {
        if (node >= slotNodes) {
            path.addCarry(node, taker, giver, node % 2 == 0);
        } else {
            path.add(node, taker, giver, node / 2 / clusters, node / 2 % clusters, arcs.offer);
        }
    }

    private int neighbour(int node, int job) {
        return node % 2 == 0 ? workload.next(job) : workload.previous(job);
    }

    private int nextGiver(int node, int taker, int depth) {
        if (node >= slotNodes) {
            return jobDepth[neighbour(node, taker)] == depth ? neighbour(node, taker) : NONE;
        }
        int cluster = node / 2 % clusters;
        ShareList shares = placement.within(node / 2 / clusters);
        for (int index = shares.size() - 1; index >= 0; index--) {
            Share share = shares.get(index);
            if (share.cluster == cluster && jobDepth[share.job] == depth && arcs.mayGive(share, taker)) {
                return share.job;
            }
        }
        return NONE;
    }

    /** A giver that needs nothing in return. */
    private int sparingGiver(int node, int taker) {
        if (node >= slotNodes) {
            return spares(neighbour(node, taker), 1) ? neighbour(node, taker) : NONE;
        }
        boolean bothMayGain = arcs.offer != NONE && rules.supply != Supply.HOLES;
        if (!bothMayGain && !hasSpare[node / 2]) {
            return NONE;
        }
        int cluster = node / 2 % clusters;
        ShareList shares = placement.within(node / 2 / clusters);
        for (int index = 0; index < shares.size(); index++) {
            Share share = shares.get(index);
            if (share.cluster == cluster
                    && arcs.mayGive(share, taker)
                    && spares(
                            share.job,
                            balance.speed(share.job, share.interval, share.cluster, sparePace(share.job))
                                    - balance.speed(share.job, share.interval, arcs.offer, sparePace(share.job)))) {
                return share.job;
            }
        }
        return NONE;
    }

    /** The pace at which a giver's spare work is counted. */
    private double sparePace(int job) {
        if (rules.supply == Supply.NO_SLIVER) {
            return balance.pace(job) > 0 ? 1 : 0;
        }
        return rules.supply == Supply.HOLES || rules.supply == Supply.IDLE_TIME ? 0 : 1;
    }

    private boolean spares(int job, double workPerTick) {
        return workPerTick <= 0
                || balance.surplus(job, sparePace(job)) + balance.noise(job) >= workPerTick * rules.leastTicks;
    }
}
