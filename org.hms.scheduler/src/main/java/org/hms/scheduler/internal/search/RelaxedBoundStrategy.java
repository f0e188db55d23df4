package org.hms.scheduler.internal.search;

import org.hms.scheduler.internal.fluid.planning.Accuracy;
import org.hms.scheduler.internal.sporadic.Reservations;

/** The bound for systems whose tables do not come from the linear program. */
final class RelaxedBoundStrategy implements Strategy {
    @Override
    public String name() {
        return "relaxed bound";
    }

    @Override
    public boolean appliesTo(Search search) {
        boolean sporadic = Reservations.areNeeded(search.system());
        return search.wantsBound() && (search.isOwnMethod() ? sporadic : search.hasTable() || sporadic);
    }

    @Override
    public void run(Search search) {
        search.offer(search.optimiser()
                .plan(Reservations.relaxed(search.system()), Accuracy.OPTIMAL)
                .prices());
    }
}
