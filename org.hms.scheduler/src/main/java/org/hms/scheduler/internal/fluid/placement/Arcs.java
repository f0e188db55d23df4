package org.hms.scheduler.internal.fluid.placement;

import java.util.Arrays;
import org.hms.scheduler.internal.fluid.placement.Exchange.Reach;
import org.hms.scheduler.internal.fluid.placement.Exchange.Supply;
import org.hms.scheduler.internal.instance.Workload;

/**
 * The arcs of the graph that {@link Exchange} searches, under one search's rules. A node is an interval, a cluster and whether
 * the taker pays with slower ticks. After those come two nodes for each job, which pass work to its next and its previous.
 */
final class Arcs {
    static final int NONE = -1;

    private final Placement placement;
    private final Workload workload;
    private final WorkBalance balance;
    private final OptimalityRules optimality;
    private final int clusters;
    private final int slotNodes;
    private final int[] nodeDepth;
    private final int[] shareCursor;
    private final int[] stepCursor;
    private Reach reach = Reach.HELD;
    private Supply supply = Supply.HOLES;
    private long leastTicks = 1;
    /** The cluster that the taker pays with on the arc last found, or {@link #NONE}. */
    int offer;

    /** Takes the search's labels, which it only reads. */
    Arcs(Placement placement, WorkBalance balance, OptimalityRules optimality, int[] nodeDepth) {
        this.placement = placement;
        this.balance = balance;
        this.optimality = optimality;
        this.nodeDepth = nodeDepth;
        workload = placement.workload();
        clusters = placement.speeds().clusters();
        slotNodes = nodeDepth.length - 2 * workload.jobs();
        shareCursor = new int[workload.jobs()];
        stepCursor = new int[workload.jobs()];
    }

    /** Starts again at every job's first arc. */
    void rewind(Exchange.Rules rules) {
        reach = rules.reach();
        supply = rules.supply();
        leastTicks = rules.leastTicks();
        Arrays.fill(shareCursor, 0);
        Arrays.fill(stepCursor, 0);
    }

    /** The job's next usable arc to a node of the given depth. The cursors stay on it. */
    int next(int job, int depth) {
        ShareList shares = placement.of(job);
        for (; shareCursor[job] < shares.size(); shareCursor[job]++) {
            int beside = arcBeside(shares.get(shareCursor[job]), depth);
            if (beside != NONE) {
                return beside;
            }
        }
        offer = NONE;
        int span = reach == Reach.HELD ? 0 : workload.span(job) * clusters;
        int node = 2 * clusters * workload.interval(job, 0) + 2 * stepCursor[job];
        for (int step = stepCursor[job]; step < span; step++, node += 2) {
            node -= node < slotNodes ? 0 : slotNodes;
            if (nodeDepth[node] == depth) {
                int interval = node / 2 / clusters;
                if (mayEnter(job, interval, node / 2 - interval * clusters)
                        && placement.room(job, interval) >= leastTicks) {
                    stepCursor[job] = step;
                    return node;
                }
            }
        }
        stepCursor[job] = span;
        if (workload.backlog(job) == 0) {
            return NONE;
        }
        int later = slotNodes + 2 * job;
        if (nodeDepth[later] == depth && balance.mostCarry(job) - placement.carry(job) >= leastTicks) {
            return later;
        }
        return nodeDepth[later + 1] == depth && placement.carry(workload.previous(job)) >= leastTicks
                ? later + 1
                : NONE;
    }

    /** An arc that lengthens the share, or trades it for faster ticks. */
    private int arcBeside(Share share, int depth) {
        int first = 2 * share.interval * clusters;
        for (int cluster = 0; cluster < clusters; cluster++) {
            boolean same = cluster == share.cluster;
            int node = first + 2 * cluster + (same ? 0 : 1);
            if ((same ? share.room : share.ticks) >= leastTicks
                    && nodeDepth[node] == depth
                    && mayUse(share, cluster)
                    && (same || balance.isFaster(share, cluster, share.cluster))) {
                offer = same ? NONE : share.cluster;
                return node;
            }
        }
        return NONE;
    }

    /** Whether the share's job may take time on a cluster in the share's interval. */
    private boolean mayUse(Share share, int cluster) {
        if (reach == Reach.ANYWHERE) {
            return mayEnter(share.job, share.interval, cluster);
        }
        return optimality.allows(share, cluster)
                && (reach == Reach.OPTIMAL
                        || cluster == share.cluster
                        || share.ticks + share.room < workload.length(share.interval)
                                && placement.ticks(share.job, share.interval, cluster) > 0);
    }

    /** The same for any interval. */
    private boolean mayEnter(int job, int interval, int cluster) {
        return reach == Reach.ANYWHERE
                ? placement.speeds().gain(workload.task(job), cluster) > 0
                : optimality.allows(job, interval, cluster);
    }

    boolean mayGive(Share share, int taker) {
        if (share.job == taker
                || share.ticks < leastTicks
                || supply == Supply.NO_SLIVER && share.ticks == workload.length(share.interval)) {
            return false;
        }
        if (offer == NONE) {
            return reach == Reach.ANYWHERE || optimality.mayPause(share);
        }
        // A trade from which both gain would leave a surplus, which fills no hole.
        return mayUse(share, offer) && (supply != Supply.HOLES || balance.isFaster(share, share.cluster, offer));
    }

    boolean endsInIdleTime(int node) {
        if (node >= slotNodes) {
            return false;
        }
        int interval = node / 2 / clusters;
        int cluster = node / 2 % clusters;
        if (placement.free(interval, cluster) < leastTicks) {
            return false;
        }
        return switch (supply) {
            case HOLES -> optimality.corePrice(interval, cluster) > optimality.corePrice(interval, offer) * (1 + 1e-6);
            case IDLE_TIME, IDLE_TIME_OR_PACE ->
                optimality.corePrice(interval, cluster) >= optimality.corePrice(interval, offer) * (1 - 1e-6);
            case NO_SLIVER, ANYTHING -> true;
        };
    }
}
