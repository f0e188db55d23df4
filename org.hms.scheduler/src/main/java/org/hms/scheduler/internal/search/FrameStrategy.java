package org.hms.scheduler.internal.search;

import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.sequence.Sequencing;
import org.hms.scheduler.internal.sporadic.Reservations;

/**
 * For a large system, the sequence search on one short frame, which is then repeated. Without improving, it is the
 * quickest way to any table.
 */
record FrameStrategy(boolean improving) implements Strategy {
    @Override
    public String name() {
        return improving ? "repeated frame" : "repeated frame, quick";
    }

    @Override
    public boolean appliesTo(Search search) {
        return search.isOwnMethod()
                && search.isOrdered()
                && search.aim() != Aim.QUICK_TABLE
                && !Reservations.areNeeded(search.system())
                && (improving
                        ? search.aim() == Aim.OPTIMUM && search.mayGain(Limits.PROMISED_GAP)
                        : !Limits.isSmall(search.system()))
                && search.sequencings().opened().filter(Sequencing::hasFrame).isPresent();
    }

    @Override
    public void run(Search search) {
        Sequencing sequencing = search.sequencings().opened().orElseThrow();
        if (sequencing.repeatFrame(improving)) {
            search.offer(sequencing.slices());
        }
    }
}
