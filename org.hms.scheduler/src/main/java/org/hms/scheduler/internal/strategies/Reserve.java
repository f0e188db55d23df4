package org.hms.scheduler.internal.strategies;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.hms.scheduler.internal.check.Verifier;
import org.hms.scheduler.internal.feasibility.Feasibility;
import org.hms.scheduler.internal.instance.InterruptTerms;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.SleepPlan;
import org.hms.scheduler.internal.instance.Slices;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.internal.search.Aim;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.search.Store;
import org.hms.scheduler.internal.search.Strategy;
import org.hms.scheduler.internal.sporadic.Reservation;
import org.hms.scheduler.internal.sporadic.Reservations;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;

/** Serves sporadic tasks by searching systems of periodic reservations, and translating their tables. */
record Reserve(Aim aim) implements Strategy {
    /** A reservation with more slices must save this part of the energy. */
    private static final double WORTH_MORE_SLICES = 0.01;

    /** With overheads, polishing a larger reservation takes seconds and gains little. */
    private static final int MOST_JOBS_TO_POLISH = 200;

    @Override
    public String name() {
        return aim == Aim.QUICK_TABLE ? "reservations, quick" : "reservations";
    }

    @Override
    public Gives gives() {
        return aim == Aim.OPTIMUM ? Gives.GOOD_TABLE : Gives.FIRST_TABLE;
    }

    @Override
    public Set<Feature> honours() {
        return Honours.RELAXED;
    }

    @Override
    public boolean suits(Search search) {
        return search.system().has(Feature.SPORADIC);
    }

    @Override
    public void run(Search search) {
        Specification system = search.system();
        List<Reservation> pinned = Reservations.servers(system, true);
        List<Reservation> free = aim == Aim.QUICK_TABLE
                ? List.of()
                : Stream.concat(Reservations.frames(system).stream(), Reservations.servers(system, false).stream())
                        .toList();
        // Where order matters each table takes seconds, so the first one serves.
        boolean ordered = Specifications.dependsOnOrder(system);
        if (!tryEach(search, ordered ? pinned : free, !ordered && Limits.isSmall(system))
                && !tryEach(search, ordered ? free : pinned, false)
                && aim != Aim.QUICK_TABLE) {
            tryEach(search, Reservations.slots(system).stream().toList(), false);
        }
    }

    /** Returns whether any gave a table. Of those that are compared, only the best is polished. */
    private boolean tryEach(Search search, List<Reservation> reservations, boolean compares) {
        Aim first = compares && aim == Aim.OPTIMUM ? Aim.GOOD_TABLE : aim;
        Reservation best = null;
        for (Reservation reservation : reservations) {
            if ((best == null || compares && search.mayGain(WORTH_MORE_SLICES))
                    && Feasibility.fits(reservation.system(), search.budget())) {
                double before = search.store().energy();
                if (solve(search, reservation, first)
                        && (best == null || search.store().energy() < before)) {
                    best = reservation;
                }
            }
        }
        if (best != null && first != aim && !isSlow(best.system())) {
            solve(search, best, aim);
        }
        return best != null;
    }

    private static boolean isSlow(Specification periodic) {
        return periodic.has(Feature.OVERHEADS)
                && !Specifications.dependsOnOrder(periodic)
                && periodic.jobCount().intValueExact() > MOST_JOBS_TO_POLISH;
    }

    private static boolean solve(Search search, Reservation reservation, Aim aim) {
        Specification periodic = reservation.system();
        Search inner = search.within(periodic, aim == Aim.OPTIMUM && isSlow(periodic) ? Aim.GOOD_TABLE : aim);
        inner.obstacle().ifPresent(search::refuse);
        inner.store()
                .slices()
                .ifPresentOrElse(
                        slices -> offerIfWorthIt(
                                search,
                                Slices.joined(search.system(), reservation.translate(slices)),
                                inner.store().terms()),
                        () -> search.noteFailure(inner.failure()));
        return inner.store().hasTable();
    }

    private static void offerIfWorthIt(Search search, List<Slice> slices, InterruptTerms terms) {
        Specification system = search.system();
        Store store = search.store();
        if (store.slices().filter(best -> slices.size() > best.size()).isEmpty()
                || store.planned(Verifier.measure(system, slices, SleepPlan.of(system, terms, slices)))
                        < (1 - WORTH_MORE_SLICES) * store.energy()) {
            store.offer(slices, terms);
        }
    }
}
