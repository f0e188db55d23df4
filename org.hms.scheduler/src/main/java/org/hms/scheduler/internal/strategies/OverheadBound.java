package org.hms.scheduler.internal.strategies;

import java.util.Set;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.relaxation.ProofTuning;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.search.Store;
import org.hms.scheduler.internal.search.Strategy;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Specification;

/** Raises the best bound by the switches and migrations that no table avoids. With rules or sleep they are too small a part of the gap. */
record OverheadBound() implements Strategy {
    /** A large system's bound takes some tens of milliseconds to check, and rises by a percent at most. */
    private static final double WORTH_WHEN_LARGE = 0.025;

    private static final int CHECKS_WHEN_LARGE = 18;
    private static final int CHECKS = 64;

    @Override
    public String name() {
        return "bound with switches and migrations";
    }

    @Override
    public Gives gives() {
        return Gives.BOUND;
    }

    @Override
    public Set<Feature> honours() {
        return Honours.with(Honours.INDEPENDENT, Feature.SPORADIC);
    }

    @Override
    public boolean suits(Search search) {
        Specification system = search.system();
        return search.store().hasTable()
                && search.store().proof().filter(proof -> proof.rents() == null).isPresent()
                && !search.budget().isSpent()
                && (system.migration().signum() > 0
                        || system.platform().clusters().stream()
                                .anyMatch(cluster -> cluster.switchTime().signum() > 0))
                && search.store().gap() > (Limits.hasManyJobs(system) ? WORTH_WHEN_LARGE : Limits.PROMISED_GAP);
    }

    @Override
    public void run(Search search) {
        Store store = search.store();
        new ProofTuning(
                        search.system(),
                        store.proof().orElseThrow(),
                        store.bound(),
                        Limits.hasManyJobs(search.system()) ? CHECKS_WHEN_LARGE : CHECKS,
                        search.budget(),
                        store::offer)
                .run();
    }
}
