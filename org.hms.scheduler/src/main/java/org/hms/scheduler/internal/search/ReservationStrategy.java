package org.hms.scheduler.internal.search;

import java.util.List;
import org.hms.scheduler.internal.check.Verifier;
import org.hms.scheduler.internal.feasibility.Feasibility;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.SleepPlan;
import org.hms.scheduler.internal.instance.Slices;
import org.hms.scheduler.internal.sporadic.Reservation;
import org.hms.scheduler.internal.sporadic.Reservations;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;

/** Serves sporadic tasks by searching systems of periodic reservations, and translating their tables. */
final class ReservationStrategy implements Strategy {
    /** A reservation with more slices must save this part of the energy. */
    private static final double WORTH_MORE_SLICES = 0.01;

    /** With overheads, polishing a larger reservation takes seconds and gains little. */
    private static final int MOST_JOBS_TO_POLISH = 200;

    @Override
    public String name() {
        return "reservations";
    }

    @Override
    public boolean appliesTo(Search search) {
        return Reservations.areNeeded(search.system()) && !search.hasRules() && search.aim() != Aim.QUICK_TABLE;
    }

    @Override
    public void run(Search search) {
        TaskSystem system = search.system();
        boolean tried = false;
        for (Reservation reservation : Reservations.all(system)) {
            TaskSystem periodic = reservation.system();
            if (tried && search.hasTable() && !(Limits.isSmall(system) && search.mayGain(WORTH_MORE_SLICES))) {
                return;
            }
            if (Feasibility.fits(periodic, search.budget())) {
                boolean polish = !system.hasOverheads() || periodic.jobCount().intValueExact() <= MOST_JOBS_TO_POLISH;
                Aim aim = search.aim() == Aim.OPTIMUM && !polish ? Aim.GOOD_TABLE : search.aim();
                Search inner = search.within(
                                Specification.of(periodic), search.factors().renamed(reservation.originals()), aim)
                        .run();
                inner.obstacle().ifPresent(search::refuse);
                inner.slices()
                        .ifPresent(
                                slices -> offerIfWorthIt(search, Slices.joined(system, reservation.translate(slices))));
                tried |= inner.hasTable();
            }
        }
    }

    private static void offerIfWorthIt(Search search, List<Slice> slices) {
        Specification specification = search.specification();
        if (search.slices().filter(best -> slices.size() > best.size()).isEmpty()
                || Verifier.measure(specification, slices, SleepPlan.of(specification, slices))
                                .verification()
                                .energy()
                        < (1 - WORTH_MORE_SLICES) * search.energy()) {
            search.offer(slices);
        }
    }
}
