package org.hms.scheduler.overheads;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.TaskSystem;
import org.hms.scheduler.partition.Grouping;
import org.hms.scheduler.partition.PhaseSearch;
import org.hms.scheduler.planning.Care;
import org.hms.scheduler.planning.Goal;
import org.hms.scheduler.planning.Layout;
import org.hms.scheduler.planning.Plan;
import org.hms.scheduler.planning.SharedClockPlanner;
import org.hms.scheduler.planning.Timeline;
import org.hms.scheduler.workload.Budget;
import org.hms.scheduler.workload.Speeds;
import org.hms.scheduler.workload.Workload;

/**
 * Sources that lay the phases of shared clocks out in several ways. Long frames switch least, and short ones serve short
 * jobs best. A planner's first bound tells in a moment which way is best for the system at hand.
 */
final class PhasedSources {
    private static final int SWITCHES_PER_PHASE = 4;
    private static final int SWITCHES_PER_FRAME = 25;
    private static final int FRAMES_PER_LONG_FRAME = 10;
    private static final double ROUNDING_MARGIN = 0.5;
    /** A large system looks no further than a way whose bound is within this factor of the one without overheads. */
    private static final double NEAR_ENOUGH = 1.025;

    private static final int MOST_BOOSTS = 3;
    private static final double BOOST_OVER_SHORTFALL = 1.5;

    /** Without a least stay, the plan has no pauses for switches, and retiming has to find room for them. */
    private record Way(Layout layout, int leastStay) {}

    private final PhaseSearch phases;
    private final UnaryOperator<TaskSystem> variation;
    private final Switches switches;
    private final Care care;
    private final Supplier<Goal> goal;
    private final Budget budget;
    private final Workload base;
    private final Grouping whole;
    private final long frame;
    private final long longFrame;
    private final long shortest;
    private final Map<TaskSystem, List<Map<List<Integer>, Double>>> shares = new HashMap<>();

    /** Takes what turns a system into one with the clocks that the phases are for, and the energy to beat. */
    PhasedSources(
            PhaseSearch phases,
            UnaryOperator<TaskSystem> variation,
            Switches switches,
            Care care,
            Supplier<Goal> goal,
            Budget budget) {
        this.phases = phases;
        this.variation = variation;
        this.switches = switches;
        this.care = care;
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
     * @param dear groups that tell when the tasks that raise the clocks are active
     */
    List<Prospect> withPauses(TaskSystem system, Grouping dear) {
        Grouping apart = dear.groups() == 1 ? whole : dear;
        List<Way> ways = List.of(
                new Way(new Layout(apart, longFrame, shortest), SWITCHES_PER_PHASE),
                new Way(new Layout(apart, longFrame, 0), SWITCHES_PER_FRAME),
                new Way(new Layout(whole, longFrame, shortest), SWITCHES_PER_PHASE),
                new Way(new Layout(apart, 2 * frame, 0), SWITCHES_PER_FRAME),
                new Way(new Layout(apart, frame, 0), SWITCHES_PER_FRAME),
                new Way(new Layout(apart, frame, 0), SWITCHES_PER_PHASE));
        List<Prospect> prospects = new ArrayList<>();
        boolean content = false;
        for (Way way : ways.stream().distinct().toList()) {
            Source source = new Source(way);
            if (content || budget.isSpent()) {
                prospects.add(new Prospect(source, Double.POSITIVE_INFINITY));
                continue;
            }
            Plan first = source.plan(system, Goal.FIRST_BOUND);
            if (fits(first)) {
                prospects.add(new Prospect(source, first.bound()));
                content = care == Care.ROUGH && first.bound() <= NEAR_ENOUGH * phases.bound();
            }
        }
        return prospects;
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
        public Optional<List<Slice>> plan(TaskSystem system) {
            return OverheadSearch.slices(variation.apply(system), plan(system, goal.get()));
        }

        Plan plan(TaskSystem system, Goal wanted) {
            TaskSystem variant = variation.apply(system);
            Speeds speeds = new Speeds(variant, variant.tick());
            Plan plan = timeline(variant).plan(speeds, care, wanted, budget);
            for (; !fits(plan) && way.leastStay > 0 && boosts < MOST_BOOSTS && !budget.isSpent(); boosts++) {
                for (int task = 0; task < boost.length; task++) {
                    boost[task] += BOOST_OVER_SHORTFALL * plan.relaxation().shortfall(task);
                }
                plan = timeline(variant).plan(speeds, care, wanted, budget);
            }
            return plan;
        }

        private Timeline timeline(TaskSystem variant) {
            NavigableMap<Long, List<Integer>> starts = way.layout.starts(
                    phases.grouping(),
                    shares.computeIfAbsent(
                            Adapter.lengthened(variant, boost),
                            longer -> phases.shares(new Speeds(longer, longer.tick()), ROUNDING_MARGIN, budget)));
            return new Timeline(
                    way.layout.pools(), way.leastStay > 0 ? switches.fitInto(starts, way.leastStay) : starts);
        }
    }
}
