package org.hms.scheduler.internal.fluid.placement;

/** A job's ticks on one cluster in one interval. */
public final class Share {
    /** The hint of a share that has no planned start. */
    public static final long UNPLANNED = -1;

    final int job;
    final int interval;
    final int cluster;
    long ticks;
    /** The ticks of the interval in which the job runs on no cluster. */
    long room;
    /** What {@link OptimalityRules} has looked up: its bundle's visit, or -1, and whether the job may pause here. */
    int visit = -1;

    boolean mayPause;

    long hint = UNPLANNED;
    /** Its index in its job's list. */
    int index;

    Share(int job, int interval, int cluster) {
        this.job = job;
        this.interval = interval;
        this.cluster = cluster;
    }

    public int job() {
        return job;
    }

    public int cluster() {
        return cluster;
    }

    public long ticks() {
        return ticks;
    }

    /** When in the interval it was planned to start. */
    public long hint() {
        return hint;
    }
}
