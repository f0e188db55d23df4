package org.hms.scheduler.internal.fluid.planning;

/**
 * What a caller knows of the energy that it wants, above idle and in watts times ticks.
 *
 * @param hopeless a planner gives up, with no draft, once it has proven that its clocks need more
 * @param enough it takes any draft that needs no more, optimal for its clocks or not
 */
public record Goal(double hopeless, double enough) {
    /** The optimum, whatever it is. */
    public static final Goal OPTIMUM = below(Double.POSITIVE_INFINITY);

    /** No draft, but only the bound that the first groups give. */
    public static final Goal FIRST_BOUND = below(-1);

    /** The optimum, unless it needs more. */
    public static Goal below(double energy) {
        return new Goal(energy, 0);
    }

    /** Whether the caller has no use for some tables. */
    boolean isLimited() {
        return hopeless < Double.POSITIVE_INFINITY;
    }

    boolean isFirstBound() {
        return hopeless == FIRST_BOUND.hopeless;
    }
}
