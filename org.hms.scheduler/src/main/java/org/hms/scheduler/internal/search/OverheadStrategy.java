package org.hms.scheduler.internal.search;

import org.hms.scheduler.internal.overheads.OverheadSearch;
import org.hms.scheduler.internal.sporadic.Reservations;

/** The linear program's tables, retimed for switches, dispatches and migrations. */
final class OverheadStrategy implements Strategy {
    @Override
    public String name() {
        return "linear program, retimed";
    }

    @Override
    public boolean appliesTo(Search search) {
        return search.isOwnMethod()
                && search.aim() != Aim.QUICK_TABLE
                && !search.isOrdered()
                && search.system().hasOverheads()
                && !Reservations.areNeeded(search.system());
    }

    @Override
    public void run(Search search) {
        new OverheadSearch(
                        search.system(),
                        search.optimiser(),
                        search.aim() == Aim.OPTIMUM,
                        new Offers(search),
                        search.budget())
                .run();
    }
}
