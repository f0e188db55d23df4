package org.hms.scheduler.model;

import java.util.List;

/**
 * The moments at which one change of mode may take effect.
 *
 * @param points in ticks since time 0, in order and below the cycle, with which they recur
 */
public record ChangePoints(String from, String to, long cycleTicks, List<Long> points) {
    public ChangePoints {
        points = List.copyOf(points);
    }

    /** The most ticks from one point to the next; there must be one. */
    public long widestGap() {
        long widest = points.get(0) + cycleTicks - points.get(points.size() - 1);
        for (int index = 1; index < points.size(); index++) {
            widest = Math.max(widest, points.get(index) - points.get(index - 1));
        }
        return widest;
    }
}
