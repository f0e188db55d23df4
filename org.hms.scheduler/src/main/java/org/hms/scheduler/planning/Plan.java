package org.hms.scheduler.planning;

import org.hms.scheduler.partition.Grouping;
import org.hms.scheduler.partition.Relaxation;
import org.jspecify.annotations.Nullable;

/**
 * What a planner found. Energy is above idle, in watts times ticks.
 *
 * @param draft none if no table was found
 * @param bound no table uses less energy
 * @param tolerance how far above the bound a draft counts as optimal, given whole ticks
 * @param relaxation the last one that the planner solved
 * @param refined whether the planner went on from its first groups
 */
public record Plan(
        @Nullable Draft draft,
        double bound,
        double tolerance,
        boolean optimal,
        Relaxation relaxation,
        boolean refined) {
    public Grouping grouping() {
        return relaxation.bundles().grouping();
    }
}
