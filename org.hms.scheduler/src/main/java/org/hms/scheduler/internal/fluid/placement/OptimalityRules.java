package org.hms.scheduler.internal.fluid.placement;

import java.util.Arrays;
import org.hms.scheduler.internal.relaxation.Allocation;
import org.hms.scheduler.internal.relaxation.Bundles;
import org.hms.scheduler.internal.relaxation.Grouping;

/** An allocation's rules for staying optimal, looked up by job and interval. */
final class OptimalityRules {
    private final Allocation allocation;
    private final Bundles bundles;
    private final Grouping grouping;
    /** By bundle, the group last asked about and its visit. */
    private final int[] lastGroup;

    private final int[] lastVisit;

    OptimalityRules(Allocation allocation) {
        this.allocation = allocation;
        bundles = allocation.bundles();
        grouping = bundles.grouping();
        lastGroup = new int[bundles.count()];
        lastVisit = new int[bundles.count()];
        Arrays.fill(lastGroup, -1);
    }

    Allocation allocation() {
        return allocation;
    }

    private int visit(int bundle, int interval) {
        int group = grouping.of(interval);
        if (lastGroup[bundle] != group) {
            lastGroup[bundle] = group;
            lastVisit[bundle] = bundles.visit(bundle, group);
        }
        return lastVisit[bundle];
    }

    /** Whether the allocation's times in the interval can be used as they stand. */
    boolean isDetailed(int interval) {
        return grouping.isAlone(interval);
    }

    boolean allows(int job, int interval, int cluster) {
        int bundle = bundles.of(job);
        return allocation.isAllowed(bundle, visit(bundle, interval), cluster);
    }

    private void lookUp(Share share) {
        share.visit = visit(bundles.of(share.job), share.interval);
        share.mayPause = mayPause(share.job, share.interval);
    }

    /** For the share's job and interval. */
    boolean allows(Share share, int cluster) {
        if (share.visit < 0) {
            lookUp(share);
        }
        return allocation.isAllowed(bundles.of(share.job), share.visit, cluster);
    }

    boolean mayPause(Share share) {
        if (share.visit < 0) {
            lookUp(share);
        }
        return share.mayPause;
    }

    boolean mayPause(int job, int interval) {
        return allocation.mayAllPause(grouping.of(interval)) || pauseCost(job, interval) == 0;
    }

    double pauseCost(int job, int interval) {
        return allocation.pauseCost(bundles.of(job), visit(bundles.of(job), interval));
    }

    boolean mayAlwaysPause(int job) {
        return allocation.mayAlwaysPause(bundles.of(job));
    }

    /** The part of the interval that the job would spend on the cluster with constant shares. */
    double share(int job, int interval, int cluster) {
        int bundle = bundles.of(job);
        int visit = visit(bundle, interval);
        return allocation.time(bundle, visit, cluster) / (double) bundles.available(bundle, visit);
    }

    double corePrice(int interval, int cluster) {
        return cluster < 0 ? 0 : allocation.corePrice(grouping.of(interval), cluster);
    }

    double busyCores(int interval, int cluster) {
        return allocation.busyCores(grouping.of(interval), cluster);
    }

    /** Whether giving up the ticks would waste nothing. */
    boolean isOptional(Share share) {
        return corePrice(share.interval, share.cluster) == 0 && mayPause(share);
    }
}
