package org.hms.scheduler.internal.overheads;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.hms.scheduler.internal.fluid.planning.Accuracy;
import org.hms.scheduler.internal.fluid.planning.Goal;
import org.hms.scheduler.internal.fluid.planning.Layout;
import org.hms.scheduler.internal.fluid.planning.Optimiser;
import org.hms.scheduler.internal.fluid.planning.Plan;
import org.hms.scheduler.internal.fluid.planning.SharedClockPlanner;
import org.hms.scheduler.internal.fluid.planning.Timeline;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.relaxation.Grouping;
import org.hms.scheduler.internal.relaxation.PhaseSearch;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;

/**
 * Sources that lay the phases of shared clocks out in several ways. Long frames switch least, and short ones serve short
 * jobs best. A planner's first bound tells in a moment which way is best for the system at hand.
 */
final class PhasedSources {

    /** A phase shorter than so many switches loses more than it gains. */
    private static final int SWITCHES_PER_PHASE = 4;

    /** The shortest frame, in switches: one switch then costs 4% of it. */
    private static final int SWITCHES_PER_FRAME = 25;

    /** A long frame makes that cost negligible, but serves short jobs less well. */
    private static final int FRAMES_PER_LONG_FRAME = 10;

    /** In ticks of work for each job, as room for rounding the phases. */
    private static final double ROUNDING_MARGIN = 0.5;

    /** A large system looks no further than a way whose bound is within this factor of the one without overheads. */
    private static final double NEAR_ENOUGH = 1.025;

    /** A layout that is still short of work after so many tries does not suit the system. */
    private static final int MOST_BOOSTS = 3;

    /** More than the shortfall is added, since the new phases bring pauses of their own. */
    private static final double BOOST_OVER_SHORTFALL = 1.5;

    /** Without a least stay, the plan has no pauses for switches, and retiming has to find room for them. */
    private record Way(Layout layout, int leastStay) {}

    private final PhaseSearch phases;
    private final UnaryOperator<Specification> variation;
    private final Optimiser optimiser;
    private final Switches switches;
    private final Accuracy accuracy;
    private final Supplier<Goal> goal;
    private final Budget budget;
    private final Workload base;
    private final Grouping whole;
    private final long frame;
    private final long longFrame;
    private final long shortest;
    private final Map<Specification, List<Map<List<Integer>, Double>>> shares = new ConcurrentHashMap<>();

    /** Takes what turns a system into one with the clocks that the phases are for, and the energy to beat. */
    PhasedSources(
            PhaseSearch phases,
            UnaryOperator<Specification> variation,
            Optimiser optimiser,
            Switches switches,
            Accuracy accuracy,
            Supplier<Goal> goal,
            Budget budget) {
        this.phases = phases;
        this.variation = variation;
        this.optimiser = optimiser;
        this.switches = switches;
        this.accuracy = accuracy;
        this.goal = goal;
        this.budget = budget;
        base = phases.grouping().workload();
        whole = new Grouping(base, interval -> 0);
        long cycle = SharedClockPlanner.shortestCycle(base);
        frame = cycle * Math.max(1, SWITCHES_PER_FRAME * switches.longest() / cycle);
        longFrame = Math.min(base.horizon(), FRAMES_PER_LONG_FRAME * frame);
        shortest = SWITCHES_PER_PHASE * switches.longest();
    }

    /**
     * The sources that plan with pauses for the switches and seem to fit the system.
     *
     * @param costly groups that tell when the tasks that raise the clocks are active
     */
    List<RankedSource> withPauses(Specification system, Grouping highPrices) {
        Grouping apart = highPrices.groups() == 1 ? whole : highPrices;
        List<Way> ways = List.of(
                new Way(new Layout(apart, longFrame, shortest), SWITCHES_PER_PHASE),
                new Way(new Layout(apart, longFrame, 0), SWITCHES_PER_FRAME),
                new Way(new Layout(whole, longFrame, shortest), SWITCHES_PER_PHASE),
                new Way(new Layout(apart, 2 * frame, 0), SWITCHES_PER_FRAME),
                new Way(new Layout(apart, frame, 0), SWITCHES_PER_FRAME),
                new Way(new Layout(apart, frame, 0), SWITCHES_PER_PHASE));
        List<RankedSource> sources = new ArrayList<>();
        boolean content = false;
        for (Way way : ways.stream().distinct().toList()) {
            Source source = new Source(way);
            if (content || budget.isSpent()) {
                sources.add(new RankedSource(source, Double.POSITIVE_INFINITY));
                continue;
            }
            Plan first = source.plan(system, Goal.FIRST_BOUND);
            if (fits(first)) {
                sources.add(new RankedSource(source, first.bound()));
                content = accuracy == Accuracy.ROUGH
                        && first.bound() <= NEAR_ENOUGH * phases.prices().estimate();
            }
        }
        return sources;
    }

    /** Sources that leave the switches to retiming, which can hide them in idle time. */
    List<Adapter.Source> withoutPauses() {
        return List.of(
                        new Layout(whole, longFrame, shortest),
                        new Layout(whole, frame, shortest),
                        new Layout(whole, base.horizon(), shortest),
                        new Layout(phases.grouping(), frame, shortest),
                        new Layout(phases.grouping(), 0, 0))
                .stream()
                .distinct()
                .<Adapter.Source>map(layout -> new Source(new Way(layout, 0)))
                .toList();
    }

    private static boolean fits(Plan plan) {
        return plan.relaxation().shortfall() <= 1;
    }

    /** One way. A task that it leaves short counts as longer when the phases' shares are chosen again. */
    private final class Source implements Adapter.Source {
        private final Way way;
        private final double[] boost;
        private int boosts;

        Source(Way way) {
            this.way = way;
            boost = new double[base.tasks()];
        }

        @Override
        public Optional<List<Slice>> plan(Specification system) {
            return plan(system, goal.get()).slices(variation.apply(system));
        }

        Plan plan(Specification system, Goal wanted) {
            Specification variant = variation.apply(system);
            Speeds speeds = optimiser.speeds(variant);
            Plan plan = timeline(variant).plan(speeds, accuracy, wanted, budget);
            for (; !fits(plan) && way.leastStay > 0 && boosts < MOST_BOOSTS && !budget.isSpent(); boosts++) {
                for (int task = 0; task < boost.length; task++) {
                    boost[task] += BOOST_OVER_SHORTFALL * plan.relaxation().shortfall(task);
                }
                plan = timeline(variant).plan(speeds, accuracy, wanted, budget);
            }
            return plan;
        }

        private Timeline timeline(Specification variant) {
            NavigableMap<Long, List<Integer>> starts = way.layout.starts(
                    phases.grouping(),
                    shares.computeIfAbsent(
                            Adapter.lengthened(variant, boost),
                            longer -> phases.shares(optimiser.speeds(longer), ROUNDING_MARGIN, budget)));
            return new Timeline(
                    way.layout.pools(), way.leastStay > 0 ? switches.fitInto(starts, way.leastStay) : starts);
        }
    }
}
