package org.hms.scheduler.internal.fluid.ordering;

/**
 * A job's ticks on a cluster within one interval, to be ordered.
 *
 * @param hint when it would best start
 * @param continued whether it ran there up to the interval's start
 * @param continuing whether it runs there again as the next interval starts
 */
public record Portion(int job, int cluster, long ticks, long hint, boolean continued, boolean continuing) {
    /** A portion with no ties to the neighbouring intervals. */
    public static Portion of(int job, int cluster, long ticks) {
        return new Portion(job, cluster, ticks, 0, false, false);
    }
}
