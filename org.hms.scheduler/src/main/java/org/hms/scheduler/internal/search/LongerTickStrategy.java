package org.hms.scheduler.internal.search;

import org.hms.scheduler.internal.fluid.ordering.CoreAssignment;
import org.hms.scheduler.internal.fluid.planning.Accuracy;
import org.hms.scheduler.internal.fluid.planning.Draft;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.TaskSystem;

/** A full system written in round numbers often has a table in round numbers, which long ticks find more easily. */
final class LongerTickStrategy implements Strategy {
    /** The parts of the times' common divisor that are tried as ticks. */
    private static final int[] DIVISORS = {1, 2, 10, 20, 100, 1000};

    @Override
    public String name() {
        return "longer ticks";
    }

    @Override
    public boolean appliesTo(Search search) {
        return FluidStrategy.serves(search) && !search.hasTable() && Limits.isSmall(search.system());
    }

    @Override
    public void run(Search search) {
        TaskSystem system = search.system();
        Rational grain = Workload.exact(system).unit();
        for (int divisor : DIVISORS) {
            Rational ticks = grain.over(divisor).over(system.tick());
            if (search.mayGain(Limits.COARSE_GAP) && ticks.isInteger() && ticks.isMoreThan(Rational.ONE)) {
                long factor = ticks.floor().longValueExact();
                Draft draft = search.optimiser()
                        .plan(system.withTick(grain.over(divisor)), Accuracy.COMPACT)
                        .draft();
                if (draft != null) {
                    search.offer(CoreAssignment.slices(
                            system,
                            draft.runs().stream()
                                    .map(run -> run.during(run.start() * factor, run.end() * factor))
                                    .toList()));
                }
            }
        }
    }
}
