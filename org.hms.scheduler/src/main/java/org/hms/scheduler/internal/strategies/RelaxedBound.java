package org.hms.scheduler.internal.strategies;

import java.util.Set;
import org.hms.scheduler.internal.fluid.planning.Accuracy;
import org.hms.scheduler.internal.fluid.planning.Optimiser;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.internal.relaxation.Prices;
import org.hms.scheduler.internal.relaxation.ProofWriter;
import org.hms.scheduler.internal.relaxation.RelaxedSystem;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.search.Strategy;
import org.hms.scheduler.internal.sporadic.Reservations;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Proof;
import org.hms.scheduler.model.Specification;

/** The bound from the prices of the linear program, on a system that leaves out what that cannot state. */
record RelaxedBound(boolean quick) implements Strategy {
    /** With more jobs, a program and a search for a table need too much heap side by side. */
    private static final int MOST_JOBS_ASIDE = 50_000;

    /** Where order matters and time is not limited, the bound need not wait for the first table. With interrupts, an inner search finds it. */
    private boolean mayGoAside(Search search) {
        Specification system = search.system();
        return quick
                && Specifications.dependsOnOrder(system)
                && search.budget().left().isEmpty()
                && !system.has(Feature.INTERRUPTS)
                && system.jobCount().intValueExact() <= MOST_JOBS_ASIDE;
    }

    @Override
    public String name() {
        return quick ? "relaxed bound, quick" : "relaxed bound";
    }

    @Override
    public Gives gives() {
        return Gives.BOUND;
    }

    @Override
    public Set<Feature> honours() {
        return Honours.RELAXED;
    }

    /** A large system's bound would not be ready within a time limit's grace. Only these prices allow for a job's dispatch. */
    @Override
    public boolean suits(Search search) {
        Specification system = search.system();
        boolean small = Limits.isSmall(system);
        if (!search.isOutermost() && !small && Specifications.areMostlyTied(system)) {
            // Its local search runs whatever the gap is.
            return false;
        }
        return (search.store().hasTable()
                        || mayGoAside(search)
                        || system.has(Feature.SPORADIC) && !Specifications.dependsOnOrder(system))
                && (search.store().proof().isEmpty()
                        ? small || !search.budget().isSpent()
                        : small
                                && system.dispatch().signum() > 0
                                && !Specifications.dependsOnOrder(system)
                                && !search.budget().isSpent());
    }

    @Override
    public void run(Search search) {
        Specification periodic = Reservations.relaxed(search.system());
        if (Specifications.isFluid(periodic)) {
            search.store()
                    .offer(
                            quick
                                    ? search.optimiser().firstPrices(periodic, false)
                                    : search.optimiser()
                                            .plan(periodic, Accuracy.OPTIMAL)
                                            .prices());
            return;
        }
        if (search.store().hasTable() || !mayGoAside(search)) {
            search.store().offer(proof(search.system(), search.budget()));
        } else {
            search.store().offerAside(budget -> proof(search.system(), budget));
        }
    }

    private static Proof proof(Specification system, Budget budget) {
        Specification periodic = Reservations.relaxed(system);
        RelaxedSystem relaxed = RelaxedSystem.of(periodic);
        Prices prices = new Optimiser(budget)
                .firstPrices(relaxed.system(), budget.left().isEmpty() || Limits.isSmall(periodic));
        return ProofWriter.write(system, prices, relaxed.parts(), true);
    }
}
