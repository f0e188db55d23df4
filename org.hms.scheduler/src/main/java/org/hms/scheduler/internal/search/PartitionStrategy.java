package org.hms.scheduler.internal.search;

import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.overheads.Partitioner;
import org.hms.scheduler.internal.sporadic.Reservations;

/** One core for each task and one level for each clock. */
final class PartitionStrategy implements Strategy {
    @Override
    public String name() {
        return "partition";
    }

    @Override
    public boolean appliesTo(Search search) {
        return search.isOwnMethod()
                && !search.hasRules()
                && !Reservations.areNeeded(search.system())
                && search.mayGain(Limits.COARSE_GAP);
    }

    @Override
    public void run(Search search) {
        Partitioner.plan(search.system(), search.budget()).ifPresent(search::offer);
    }
}
