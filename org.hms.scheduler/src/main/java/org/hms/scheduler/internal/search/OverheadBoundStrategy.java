package org.hms.scheduler.internal.search;

import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.relaxation.ProofTuning;
import org.hms.scheduler.model.TaskSystem;

/** Raises the best bound by the switches and migrations that no table avoids. With rules or sleep they are too small a part of the gap. */
final class OverheadBoundStrategy implements Strategy {
    /** A large system's bound takes some tens of milliseconds to check, and rises by a percent at most. */
    private static final double WORTH_WHEN_LARGE = 0.025;

    private static final int CHECKS_WHEN_LARGE = 18;
    private static final int CHECKS = 64;

    @Override
    public String name() {
        return "bound with switches and migrations";
    }

    @Override
    public boolean appliesTo(Search search) {
        TaskSystem system = search.system();
        return search.wantsBound()
                && search.hasBound()
                && search.hasTable()
                && !search.isOrdered()
                && !search.budget().isSpent()
                && (system.migration().signum() > 0
                        || system.platform().clusters().stream()
                                .anyMatch(cluster -> cluster.switchTime().signum() > 0))
                && search.gap() > (RollingStrategy.isLargeEnough(search) ? WORTH_WHEN_LARGE : Limits.PROMISED_GAP);
    }

    @Override
    public void run(Search search) {
        int checks = RollingStrategy.isLargeEnough(search) ? CHECKS_WHEN_LARGE : CHECKS;
        new ProofTuning(
                        search.specification(),
                        search.proof().orElseThrow(),
                        search.bound(),
                        checks,
                        search.budget(),
                        search::offer)
                .run();
    }
}
