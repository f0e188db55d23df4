package org.hms.scheduler.internal.feasibility;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.internal.sporadic.Reservations;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Remedy;
import org.hms.scheduler.model.Specification;

/** Decides whether a system's tasks fit in continuous time, without its overheads and its further parts, and puts the answer in the user's words. */
public final class Feasibility {
    private Feasibility() {}

    /** Whether it is proven that the tasks fit in continuous time, without overheads. */
    public static boolean fits(Specification system, Monitor monitor) {
        return headroom(Specifications.bare(system), false, monitor).verdict() == Analysis.Verdict.FEASIBLE;
    }

    /** Whether every job can run at its task's density at once. */
    public static boolean fitsByDensity(Specification system, Monitor monitor) {
        return !new HeadroomSearch(Specifications.bare(system), monitor)
                .byDensity()
                .isLessThan(Rational.ONE);
    }

    /** The proof that the tasks do not fit, if there is one, without remedies. */
    public static Optional<Problem> overload(Specification given, Monitor monitor) {
        Specification system = Specifications.bare(given);
        Overload limit = headroom(system, false, monitor).limit();
        return limit.isOverloaded() ? Optional.of(Explanation.infeasible(system, limit, List.of())) : Optional.empty();
    }

    static Headroom headroom(Specification system, boolean findHeadroom, Monitor monitor) {
        HeadroomSearch search = new HeadroomSearch(system, monitor);
        Headroom headroom = search.run(findHeadroom);
        if (!system.has(Feature.SPORADIC)) {
            return headroom;
        }
        // One arrival pattern limits the headroom, but only a reservation for all of them proves any.
        Headroom reserved = new Headroom(search.byDensity(), headroom.limit());
        if (!reserved.isDecided()
                && Reservations.servers(system, false).stream().anyMatch(server -> fits(server.system(), monitor))) {
            return reserved.atLeast(Rational.ONE);
        }
        return reserved;
    }

    public static Analysis analyse(Specification given, boolean findHeadroom, Monitor monitor) {
        Specification system = Specifications.bare(given);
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

    public static List<Remedy> remedies(Specification given, Monitor monitor) {
        Specification system = Specifications.bare(given);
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

    public static Optional<Rational> largestWcet(Specification system, int task, Monitor monitor) {
        return new Remedies(Specifications.bare(system), monitor).largestWcet(task, Remedies.ALL_DIGITS);
    }

    public static Remedy tickRemedy(Specification system, Rational tick) {
        return Remedy.of("Set the tick to " + Quantities.time(tick), Remedy.Property.TICK, system.name(), tick);
    }
}
