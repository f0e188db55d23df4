package org.hms.scheduler.internal.search;

import org.hms.scheduler.internal.fluid.planning.Accuracy;
import org.hms.scheduler.internal.fluid.planning.Optimiser;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.relaxation.Prices;
import org.hms.scheduler.internal.relaxation.ProofWriter;
import org.hms.scheduler.internal.relaxation.RelaxedSystem;
import org.hms.scheduler.internal.sporadic.Reservations;
import org.hms.scheduler.model.TaskSystem;

/** The bound where the table does not come from the linear program that it would take its prices from. */
final class RelaxedBoundStrategy implements Strategy {
    @Override
    public String name() {
        return "relaxed bound";
    }

    @Override
    public boolean appliesTo(Search search) {
        TaskSystem system = search.system();
        boolean ordered = search.isOrdered();
        boolean needed = ordered
                || !search.isOwnMethod()
                || (search.budget().left().isPresent()
                        && !(OverheadStrategy.serves(search) && RollingStrategy.isLargeEnough(search)))
                || (system.dispatch().signum() > 0 && Limits.isSmall(system));
        return search.wantsBound()
                && (needed || Reservations.areNeeded(system))
                && (search.hasTable() || !ordered && (search.isOwnMethod() || Reservations.areNeeded(system)));
    }

    @Override
    public void run(Search search) {
        TaskSystem periodic = Reservations.relaxed(search.system());
        if (search.isFluid()) {
            // Under a time limit the linear program follows, and this bound need only be quick.
            boolean quick = search.isOwnMethod() && !Reservations.areNeeded(search.system());
            search.offer(
                    quick
                            ? search.optimiser().firstPrices(periodic, false)
                            : search.optimiser()
                                    .plan(periodic, Accuracy.OPTIMAL)
                                    .prices());
            return;
        }
        RelaxedSystem relaxed = RelaxedSystem.of(search.specification().withSystem(periodic), search.factors());
        boolean withPhases = search.budget().left().isEmpty() || Limits.isSmall(periodic);
        Prices prices = new Optimiser(relaxed.factors(), search.budget()).firstPrices(relaxed.system(), withPhases);
        search.offer(ProofWriter.write(search.system(), prices, relaxed.factors(), relaxed.parts(), true));
    }
}
