package org.hms.scheduler.internal.feasibility;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.sporadic.Reservations;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Remedy;
import org.hms.scheduler.model.TaskSystem;

/** Decides whether a system fits, and puts the answer in the user's words. */
public final class Feasibility {
    private Feasibility() {}

    /** Whether it is proven that the tasks fit in continuous time, without overheads. */
    public static boolean fits(TaskSystem system, Monitor monitor) {
        return headroom(system, false, monitor).verdict() == Analysis.Verdict.FEASIBLE;
    }

    /** Whether every job can run at its task's density at once. */
    public static boolean fitsByDensity(TaskSystem system, Monitor monitor) {
        return !new HeadroomSearch(system, monitor).byDensity().isLessThan(Rational.ONE);
    }

    /** The proof that the tasks do not fit, if there is one, without remedies. */
    public static Optional<Problem> overload(TaskSystem system, Monitor monitor) {
        Overload limit = headroom(system, false, monitor).limit();
        return limit.isOverloaded() ? Optional.of(Explanation.infeasible(system, limit, List.of())) : Optional.empty();
    }

    static Headroom headroom(TaskSystem system, boolean findHeadroom, Monitor monitor) {
        HeadroomSearch search = new HeadroomSearch(system, monitor);
        Headroom headroom = search.run(findHeadroom);
        if (!Reservations.areNeeded(system)) {
            return headroom;
        }
        // One arrival pattern limits the headroom, but only a reservation for all of them proves any.
        Headroom reserved = new Headroom(search.byDensity(), headroom.limit());
        if (!reserved.isDecided()
                && Reservations.servers(system).stream().anyMatch(server -> fits(server.system(), monitor))) {
            return reserved.atLeast(Rational.ONE);
        }
        return reserved;
    }

    public static Analysis analyse(TaskSystem system, boolean findHeadroom, Monitor monitor) {
        Headroom headroom = headroom(system, findHeadroom, monitor);
        List<Problem> problems = new ArrayList<>();
        if (headroom.limit().isOverloaded()) {
            problems.add(Explanation.infeasible(
                    system, headroom.limit(), new Remedies(system, monitor).few(headroom.limit())));
        }
        Limits.exceeded(system)
                .ifPresent(limit -> problems.add(Explanation.tooLarge(
                        system,
                        limit,
                        headroom.isDecided(),
                        SmallerTable.remedy(system, limit, headroom.verdict(), monitor))));
        if (problems.isEmpty() && !headroom.isDecided()) {
            problems.add(Explanation.undecided(system));
        }
        return new Analysis(
                headroom.verdict(),
                system.density(),
                system.platform().capacity(),
                system.hyperperiod(),
                system.horizon(),
                system.jobCount(),
                headroom.figure(),
                headroom.isExact(),
                problems);
    }

    public static List<Remedy> remedies(TaskSystem system, Monitor monitor) {
        Headroom headroom = headroom(system, false, monitor);
        List<Remedy> remedies = new ArrayList<>();
        if (headroom.limit().isOverloaded()) {
            remedies.addAll(new Remedies(system, monitor).all(headroom.limit()));
        }
        Limits.exceeded(system)
                .flatMap(limit -> SmallerTable.remedy(system, limit, headroom.verdict(), monitor))
                .ifPresent(remedies::add);
        return remedies;
    }

    public static Optional<Rational> largestWcet(TaskSystem system, int task, Monitor monitor) {
        return new Remedies(system, monitor).largestWcet(task, Remedies.ALL_DIGITS);
    }
}
