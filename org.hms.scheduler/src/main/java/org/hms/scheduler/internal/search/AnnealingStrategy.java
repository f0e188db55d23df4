package org.hms.scheduler.internal.search;

import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.sequence.Sequencing;

/** Local search from the best tables so far, over cores, order, levels and sleeps together. */
final class AnnealingStrategy implements Strategy {
    /** A large table from the linear program that is closer to its bound than this gains too little for the time. */
    private static final double WORTH_IT_WHEN_LARGE = 0.035;

    /** A table from the rolling horizon has been annealed already. */
    private static final double WORTH_IT_AFTER_ROLLING = 0.15;

    @Override
    public String name() {
        return "annealing";
    }

    /** Where the linear program is exact, only a coarse tick or overheads leave enough to gain. */
    static boolean serves(Search search) {
        boolean ordered = search.isOrdered();
        return search.isOwnMethod()
                && search.hasTable()
                && search.sequencings()
                        .latest()
                        .filter(Sequencing::hasRepeatedFrame)
                        .isEmpty()
                && search.mayGain(ordered ? Limits.PROMISED_GAP : Limits.COARSE_GAP)
                && (ordered
                        || Limits.isSmall(search.system())
                        || search.gap()
                                > (search.system().hasOverheads() ? WORTH_IT_AFTER_ROLLING : WORTH_IT_WHEN_LARGE));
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
