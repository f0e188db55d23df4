package org.hms.scheduler.internal.strategies;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.hms.scheduler.internal.fluid.planning.Accuracy;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.internal.refutation.Refuter;
import org.hms.scheduler.internal.search.Aim;
import org.hms.scheduler.internal.search.Portfolio;
import org.hms.scheduler.internal.search.Strategy;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Part;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Specification;

/** The strategies of a method, in the order in which a search tries them. */
public record Strategies(Method method) implements Portfolio {
    private static final List<Strategy> QUICK = List.of(
            new RepeatedFrame(Aim.QUICK_TABLE),
            new ListSchedule(false),
            new Reserve(Aim.QUICK_TABLE),
            new Refutation(Refuter.QUICK));

    /** A search for energy that finds no table goes on with these. So a system that passes the check gets its table. */
    private static final List<Strategy> ANY = List.of(
            new RepeatedFrame(Aim.ANY_TABLE),
            new ListSchedule(false),
            new Reserve(Aim.QUICK_TABLE),
            new Reserve(Aim.ANY_TABLE),
            new Rolling(false),
            new FluidOptimum(Accuracy.OPTIMAL),
            new Retimed(false),
            new LongerTicks(),
            new Refutation(Refuter.PATIENT),
            new TermsForInterrupts(Aim.ANY_TABLE),
            new ListSchedule(true),
            new Mended(),
            new Exhaustive(true, false));

    /** Whether the method is the product's own, rather than one of the paper's others. */
    public boolean isOwn() {
        return method == Method.LP_DVFS || method == Method.NLP_DVFS;
    }

    /** For a system that all other strategies have failed on, within a time limit. */
    public static Portfolio persistent() {
        return (system, aim, timed) -> List.of(new UntilTheLimit(Strategy.Gives.FIRST_TABLE), new RelaxedBound(false));
    }

    /** Those that amend an earlier table and give its bound. They find no other table. */
    public static Portfolio from(Schedule earlier) {
        return (system, aim, timed) ->
                List.of(new Amended(earlier), new RelaxedBound(false), new OverheadBound(), new RentedBound());
    }

    /** A part of the system with which the method can give no table. */
    public Optional<Part> unhonoured(Specification system) {
        Set<Feature> honoured = isOwn() ? Honours.BOOKINGS : new PaperMethod(method).honours();
        return system.withMarginInTimes().parts().stream()
                .filter(part -> part.feature()
                        .filter(feature -> !honoured.contains(feature))
                        .isPresent())
                .findFirst();
    }

    @Override
    public List<Strategy> strategies(Specification system, Aim aim, boolean timed) {
        if (!isOwn()) {
            return List.of(
                    new PaperMethod(method),
                    new Reserve(aim),
                    new RelaxedBound(false),
                    new OverheadBound(),
                    new RentedBound());
        }
        if (system.has(Feature.TYPICAL_TIMES) && aim.compareTo(Aim.ANY_TABLE) <= 0) {
            return List.of(new WorstCase(aim));
        }
        return switch (aim) {
            case QUICK_TABLE -> QUICK;
            case ANY_TABLE -> ANY;
            case GOOD_TABLE, OPTIMUM -> forEnergy(system, aim, timed);
        };
    }

    private static List<Strategy> forEnergy(Specification system, Aim aim, boolean timed) {
        boolean thorough = aim == Aim.OPTIMUM;
        boolean overheads = system.has(Feature.OVERHEADS);
        List<Strategy> order = new ArrayList<>();
        // Without a time limit there is no use for an early table where a later strategy starts afresh.
        if (!timed) {
            order.addAll(List.of(
                    new RelaxedBound(!system.has(Feature.SPORADIC)),
                    new TermsForInterrupts(aim),
                    new RepeatedFrame(aim)));
        }
        if (Specifications.dependsOnOrder(system) || timed && thorough) {
            order.addAll(
                    List.of(new RepeatedFrame(Aim.ANY_TABLE), new ListSchedule(false), new Reserve(Aim.QUICK_TABLE)));
        }
        order.addAll(List.of(new RelaxedBound(!system.has(Feature.SPORADIC)), new Reserve(aim)));
        // A time limit may stop the program for shared clocks before it has a table.
        if (overheads || timed && system.platform().clusters().stream().anyMatch(Cluster::sharedClock)) {
            order.add(new Rolling(overheads));
        }
        order.addAll(List.of(
                new WorstCase(Aim.OPTIMUM),
                new TypicalFirst(),
                new FluidOptimum(thorough ? Accuracy.COMPACT : Accuracy.OPTIMAL),
                new Retimed(thorough),
                new LongerTicks(),
                new Refutation(Refuter.PATIENT),
                new ListSchedule(true),
                new RelaxedBound(false),
                new TermsForInterrupts(aim),
                new RepeatedFrame(aim),
                new LocalSearch(false),
                new Mended()));
        if (timed && thorough) {
            order.add(new Exhaustive(false, true));
        }
        // The local search takes its effort from the gap.
        order.addAll(List.of(new RelaxedBound(true), new OverheadBound(), new RentedBound()));
        order.addAll(List.of(
                new LocalSearch(true),
                new Exhaustive(!thorough, false),
                new FinerBound(),
                new RelaxedBound(true),
                new OverheadBound()));
        if (timed && thorough) {
            order.add(new UntilTheLimit(Strategy.Gives.BETTER_TABLE));
        }
        return order;
    }
}
