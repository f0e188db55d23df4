package org.hms.scheduler.internal.strategies;

import java.util.Set;
import org.hms.scheduler.internal.fluid.ordering.CoreAssignment;
import org.hms.scheduler.internal.fluid.planning.Accuracy;
import org.hms.scheduler.internal.fluid.planning.Draft;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.search.Strategy;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;

/** A full system written in round numbers often has a table in round numbers, which long ticks find more easily. */
record LongerTicks() implements Strategy {
    /** The parts of the times' common divisor that are tried as ticks. */
    private static final int[] DIVISORS = {1, 2, 10, 20, 100, 1000};

    @Override
    public String name() {
        return "longer ticks";
    }

    @Override
    public Gives gives() {
        return Gives.FIRST_TABLE;
    }

    @Override
    public Set<Feature> honours() {
        return Honours.FLUID;
    }

    @Override
    public boolean suits(Search search) {
        return Limits.isSmall(search.system());
    }

    @Override
    public void run(Search search) {
        Specification system = search.system();
        Rational grain = Workload.exact(system).unit();
        for (int divisor : DIVISORS) {
            Rational ticks = grain.over(divisor).over(system.tick());
            if (search.mayGain(Limits.COARSE_GAP) && ticks.isInteger() && ticks.isMoreThan(Rational.ONE)) {
                long factor = ticks.floor().longValueExact();
                Draft draft = search.optimiser()
                        .plan(system.withTick(grain.over(divisor)), Accuracy.COMPACT)
                        .draft();
                if (draft != null) {
                    search.store()
                            .offer(CoreAssignment.slices(
                                    system,
                                    draft.runs().stream()
                                            .map(run -> run.during(run.start() * factor, run.end() * factor))
                                            .toList()));
                }
            }
        }
    }
}
