package org.hms.scheduler.internal.search;

import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.overheads.OverheadSearch;
import org.hms.scheduler.internal.sporadic.Reservations;

/** The linear program's tables, retimed for switches, dispatches and migrations. */
final class OverheadStrategy implements Strategy {
    /** On a large system, retimed tables take many seconds and are seldom as good as those of the rolling horizon. */
    private static final double POOR_GAP = 0.5;

    @Override
    public String name() {
        return "linear program, retimed";
    }

    /** A large system comes here only if the rolling horizon has found no table, or a poor one. */
    @Override
    public boolean appliesTo(Search search) {
        return serves(search) && (Limits.isSmall(search.system()) || search.mayGain(POOR_GAP));
    }

    /** Whether overheads are all that keeps the linear program's tables from being valid. */
    static boolean serves(Search search) {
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
