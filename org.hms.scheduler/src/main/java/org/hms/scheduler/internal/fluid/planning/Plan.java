package org.hms.scheduler.internal.fluid.planning;

import java.util.List;
import java.util.Optional;
import org.hms.scheduler.internal.fluid.ordering.CoreAssignment;
import org.hms.scheduler.internal.relaxation.Grouping;
import org.hms.scheduler.internal.relaxation.Prices;
import org.hms.scheduler.internal.relaxation.Relaxation;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.jspecify.annotations.Nullable;

/**
 * What a planner found. Energy is above idle, in watts times ticks.
 *
 * @param draft none if no table was found
 * @param prices those with the highest bound
 * @param tolerance how far above the bound a draft counts as optimal, given whole ticks
 * @param relaxation the last one that the planner solved
 * @param cuts the first groups, split only along the cuts that stopped repairs; none if the planner did not go on from them
 */
public record Plan(
        @Nullable Draft draft,
        Prices prices,
        double tolerance,
        boolean optimal,
        Relaxation relaxation,
        @Nullable Grouping cuts) {
    public Grouping grouping() {
        return relaxation.bundles().grouping();
    }

    /** By the solver's estimate, no table on these clocks uses less energy. */
    public double bound() {
        return prices.estimate();
    }

    /** The draft on the cores of a system with the planned tasks and clusters. */
    public Optional<List<Slice>> slices(Specification system) {
        return Optional.ofNullable(draft).map(found -> CoreAssignment.slices(system, found.runs()));
    }
}
