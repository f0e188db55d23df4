package org.hms.scheduler.internal.search;

import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.sequence.Sequencing;

/** For a large system, the whole sequence search on one short frame, which is then repeated. */
final class FrameStrategy implements Strategy {
    @Override
    public String name() {
        return "repeated frame";
    }

    @Override
    public boolean appliesTo(Search search) {
        return search.isOwnMethod()
                && search.isOrdered()
                && search.aim() != Aim.QUICK_TABLE
                && search.mayGain(Limits.PROMISED_GAP)
                && search.sequencings().latest().filter(Sequencing::hasFrame).isPresent();
    }

    @Override
    public void run(Search search) {
        Sequencing sequencing = search.sequencings().latest().orElseThrow();
        if (sequencing.repeatFrame(search.aim() == Aim.OPTIMUM)) {
            search.offer(sequencing.slices());
        }
    }
}
