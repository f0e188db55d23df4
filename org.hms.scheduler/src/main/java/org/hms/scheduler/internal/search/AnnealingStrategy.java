package org.hms.scheduler.internal.search;

import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.sequence.Sequencing;

/** Local search from the best tables so far, over cores, order, levels and sleeps together. */
final class AnnealingStrategy implements Strategy {
    @Override
    public String name() {
        return "annealing";
    }

    /** Where the linear program is exact, only a coarse tick leaves enough to gain. */
    static boolean serves(Search search) {
        boolean ordered = search.hasRules() || search.specification().canSleep();
        return search.isOwnMethod()
                && search.hasTable()
                && search.sequencings()
                        .latest()
                        .filter(Sequencing::hasRepeatedFrame)
                        .isEmpty()
                && search.mayGain(ordered ? Limits.PROMISED_GAP : Limits.COARSE_GAP)
                && (ordered || Limits.isSmall(search.system()));
    }

    @Override
    public boolean appliesTo(Search search) {
        return serves(search);
    }

    @Override
    public void run(Search search) {
        search.sequencings().withBest().ifPresent(sequencing -> {
            sequencing.anneal(search.bound() * (1 + Limits.PROMISED_GAP));
            search.offer(sequencing.slices());
        });
    }
}
