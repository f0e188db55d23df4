package org.hms.scheduler.overheads;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.TaskSystem;
import org.hms.scheduler.ordering.CoreAssignment;
import org.hms.scheduler.partition.Bundles;
import org.hms.scheduler.partition.DearTasks;
import org.hms.scheduler.partition.Grouping;
import org.hms.scheduler.partition.PhaseSearch;
import org.hms.scheduler.planning.Care;
import org.hms.scheduler.planning.Draft;
import org.hms.scheduler.planning.Optimiser;
import org.hms.scheduler.planning.Plan;
import org.hms.scheduler.planning.SharedClockPlanner;
import org.hms.scheduler.planning.Timeline;
import org.hms.scheduler.workload.Budget;
import org.hms.scheduler.workload.SpeedLadder;
import org.hms.scheduler.workload.Speeds;
import org.hms.scheduler.workload.Workload;

/**
 * The search for a cheap table with overheads. That problem is NP-hard, so this tries several kinds of table and
 * keeps the best valid one: the free optimum retimed, with its frequency changes spaced out more and more, and tables
 * with no changes or migrations at all. The optimum without overheads bounds them all.
 */
public final class OverheadSearch {
    /** No further kind is tried after retiming this many slices, if there is a table. */
    private static final long MOST_EFFORT = 15_000;
    /** Up to this many jobs, tables are polished and tuned. */
    private static final int FEW_JOBS = 1500;

    private static final int MOST_PHASE_VISITS = 2500;
    private static final double CLOSE_ENOUGH = 1.001;
    private static final double CLOSE_ENOUGH_WHEN_LARGE = 1.005;
    private static final int SWITCHES_PER_PHASE = 4;
    private static final int SWITCHES_PER_FRAME = 25;

    private final TaskSystem system;
    private final Budget budget;
    private final Candidates candidates;
    private final Adapter adapter;
    private final boolean small;
    private final boolean thorough;
    private final Care care;
    private double bound;

    /** Searches; without {@code thorough} it stops at the first valid table. */
    public OverheadSearch(TaskSystem system, boolean thorough, Budget budget) {
        this.system = system;
        this.thorough = thorough;
        this.budget = budget;
        candidates = new Candidates(system);
        adapter = new Adapter(system, candidates, budget);
        small = system.jobCount().intValueExact() <= FEW_JOBS;
        care = !small ? Care.ROUGH : thorough ? Care.COMPACT : Care.OPTIMAL;
        search();
    }

    public Optional<List<Slice>> best() {
        return candidates.best();
    }

    /** No table uses less energy above idle, in watts times ticks. */
    public double bound() {
        return bound;
    }

    private void search() {
        TaskSystem simple = Optimiser.simplified(system);
        Workload workload = new Workload(simple, simple.tick());
        Speeds speeds = new Speeds(simple, simple.tick());
        Plan free = Optimiser.planPerCore(workload, speeds, small ? Care.OPTIMAL : Care.ROUGH, budget);
        bound = free.bound();
        Bundles bundles =
                new Bundles(DearTasks.setApart(free.grouping(), free.relaxation(), speeds, DearTasks.AT_FIRST));
        if (bundles.totalVisits() > MOST_PHASE_VISITS) {
            bundles = new Bundles(DearTasks.setApart(
                    new Grouping(workload, interval -> 0), free.relaxation(), speeds, DearTasks.AT_FIRST));
        }
        List<Adapter.Source> sources = new ArrayList<>();
        if (speeds.hasSharedClocks()) {
            PhaseSearch phases = new PhaseSearch(bundles, speeds, free.tolerance(), budget);
            bound = Math.max(bound, phases.bound());
            sources.addAll(phased(phases, bundles, UnaryOperator.identity()));
        } else {
            sources.add(this::optimal);
        }
        bound += dispatchEnergy();
        Draft draft = free.draft();
        if (draft != null && longestSwitch() > 0) {
            Speeds tied = new Speeds(withClocksShared(simple), simple.tick());
            if (!speeds.hasSharedClocks() && tied.hasSharedClocks() && small) {
                sources.addAll(phased(
                        new PhaseSearch(bundles, tied, free.tolerance(), budget),
                        bundles,
                        OverheadSearch::withClocksShared));
            }
            ConstantLevels.choices(system, draft)
                    .forEach(levels -> sources.add(lengthened -> optimal(levels.apply(lengthened))));
        }
        for (int index = 0; index < sources.size() && isWorthMore(); index++) {
            budget.progress("Fitting the overheads in", (double) index / sources.size());
            adapter.adapt(sources.get(index), small && thorough);
        }
        if (isWorthMore() || (thorough && gap() > 1.02 && !budget.isSpent())) {
            Partitioner.plan(system, budget).ifPresent(candidates::offer);
        }
    }

    private double gap() {
        double idle = system.horizon().times(system.platform().idlePower()).toDouble();
        return candidates.energy() / (idle + bound * system.tick().toDouble());
    }

    private boolean isWorthMore() {
        return candidates.energy() == Double.POSITIVE_INFINITY
                || (thorough
                        && gap() > (small ? CLOSE_ENOUGH : CLOSE_ENOUGH_WHEN_LARGE)
                        && adapter.effort() < MOST_EFFORT
                        && !budget.isSpent());
    }

    /** Every job pays for at least one dispatch, at no less than the lowest power. */
    private double dispatchEnergy() {
        double least = Double.POSITIVE_INFINITY;
        for (Cluster cluster : system.platform().clusters()) {
            for (Level level : SpeedLadder.evenLevels(system.platform(), cluster, 1)) {
                least = Math.min(least, level.power().minus(cluster.idlePower()).toDouble());
            }
        }
        return (1 - 1e-9)
                * Math.max(0, least)
                * system.jobCount().doubleValue()
                * system.dispatch().over(system.tick()).toDouble();
    }

    private long longestSwitch() {
        Rational longest =
                system.platform().clusters().stream().map(Cluster::switchTime).reduce(Rational.ZERO, Rational::max);
        return longest.min(system.horizon()).over(system.tick()).ceil().longValueExact();
    }

    private Optional<List<Slice>> optimal(TaskSystem variant) {
        return slices(variant, Optimiser.plan(variant, care, budget));
    }

    private static Optional<List<Slice>> slices(TaskSystem variant, Plan plan) {
        return Optional.ofNullable(plan.draft()).map(draft -> CoreAssignment.slices(variant, draft.runs()));
    }

    /** Cores that change frequency together change it less often. */
    private static TaskSystem withClocksShared(TaskSystem system) {
        List<Cluster> clusters = system.platform().clusters().stream()
                .map(c -> new Cluster(
                        c.name(),
                        c.cores(),
                        c.idlePower(),
                        c.performance(),
                        c.switchTime().signum() > 0,
                        c.switchTime(),
                        c.levels(),
                        c.range()))
                .toList();
        return system.withPlatform(new Platform(system.platform().name(), clusters));
    }

    /** Sources that lay the phases out in frames of several lengths. */
    private List<Adapter.Source> phased(PhaseSearch phases, Bundles bundles, UnaryOperator<TaskSystem> variation) {
        Workload base = bundles.workload();
        long cycle = SharedClockPlanner.shortestCycle(base);
        long frame = cycle * Math.max(1, SWITCHES_PER_FRAME * longestSwitch() / cycle);
        long shortest = SWITCHES_PER_PHASE * longestSwitch();
        List<Timeline.Layout> layouts = List.of(
                new Timeline.Layout(Math.min(base.horizon(), 10 * frame), true, shortest),
                new Timeline.Layout(frame, true, shortest),
                new Timeline.Layout(base.horizon(), true, shortest),
                new Timeline.Layout(frame, false, shortest),
                new Timeline.Layout(0, false, 0));
        Map<TaskSystem, List<Map<List<Integer>, Double>>> known = new HashMap<>();
        return layouts.stream()
                .distinct()
                .<Adapter.Source>map(layout -> lengthened -> {
                    TaskSystem variant = variation.apply(lengthened);
                    Speeds speeds = new Speeds(variant, variant.tick());
                    Timeline timeline = new Timeline(
                            bundles.grouping(),
                            known.computeIfAbsent(variant, key -> phases.shares(speeds, 0.5, budget)),
                            layout);
                    double idle = system.platform().idlePower().toDouble() * (double) base.horizon();
                    double mostEnergy =
                            1.05 * (candidates.energy() / system.tick().toDouble()) - idle;
                    return slices(variant, timeline.plan(speeds, care, mostEnergy, budget));
                })
                .toList();
    }
}
