package org.hms.scheduler.internal.fluid.planning;

/** How much a planner does for a table. */
public enum Accuracy {
    /** The optimum, and some time spent on making small tables smaller. */
    COMPACT(4e-5),
    /** The optimum: its gap is a part of the promised 0.01%. */
    OPTIMAL(4e-5),
    /** A table near the optimum, soon, for a caller that loses more than that anyway. */
    ROUGH(2e-3);

    private final double gap;

    Accuracy(double gap) {
        this.gap = gap;
    }

    /** The relative gap that ends the search. */
    double gap() {
        return gap;
    }
}
