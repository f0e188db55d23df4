package org.hms.scheduler.overheads;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.TaskSystem;
import org.hms.scheduler.ordering.CoreAssignment;
import org.hms.scheduler.partition.Bundles;
import org.hms.scheduler.partition.DearTasks;
import org.hms.scheduler.partition.Grouping;
import org.hms.scheduler.partition.PhaseSearch;
import org.hms.scheduler.planning.Care;
import org.hms.scheduler.planning.Draft;
import org.hms.scheduler.planning.Goal;
import org.hms.scheduler.planning.Optimiser;
import org.hms.scheduler.planning.Plan;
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
    private static final double LONG_SHOT = 1.05;
    private static final double SURE_GAIN = 0.995;

    private final TaskSystem system;
    private final Budget budget;
    private final Candidates candidates;
    private final Adapter adapter;
    private final Switches switches;
    private final boolean small;
    private final boolean thorough;
    private final Care care;
    private final double idleEnergy;
    private final List<Prospect> prospects = new ArrayList<>();
    private double bound;

    /** Searches; without {@code thorough} it stops at the first valid table. */
    public OverheadSearch(TaskSystem system, boolean thorough, Budget budget) {
        this.system = system;
        this.thorough = thorough;
        this.budget = budget;
        candidates = new Candidates(system);
        adapter = new Adapter(system, candidates, budget);
        switches = new Switches(system);
        idleEnergy = system.horizon().times(system.platform().idlePower()).toDouble();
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
        if (speeds.hasSharedClocks()) {
            bound = Math.max(bound, addPhased(free, speeds, UnaryOperator.identity()));
        } else {
            prospects.add(new Prospect(this::optimal, 0));
        }
        bound += dispatchEnergy();
        Draft draft = free.draft();
        if (draft != null && switches.longest() > 0) {
            Speeds tied = new Speeds(withClocksShared(simple), simple.tick());
            if (!speeds.hasSharedClocks() && tied.hasSharedClocks() && small) {
                addPhased(free, tied, OverheadSearch::withClocksShared);
            }
            ConstantLevels.choices(system, draft).forEach(this::addConstant);
        }
        prospects.sort(Comparator.comparingDouble(Prospect::promise));
        for (int index = 0; index < prospects.size() && isWorthMore(); index++) {
            budget.progress("Fitting the overheads in", (double) index / prospects.size());
            if (small || prospects.get(index).promise() <= goal().hopeless()) {
                adapter.adapt(prospects.get(index).source(), small && thorough);
            }
        }
        if (isWorthMore() || (thorough && gap() > 1.02 && !budget.isSpent())) {
            Partitioner.plan(system, budget).ifPresent(candidates::offer);
        }
    }

    private double gap() {
        return candidates.energy() / (idleEnergy + bound * system.tick().toDouble());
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

    /** A plan is for longer jobs, and retiming wins some of that back. Only a small system can afford long shots. */
    private Goal goal() {
        return Goal.below(((small ? LONG_SHOT : SURE_GAIN) * candidates.energy() - idleEnergy)
                / system.tick().toDouble());
    }

    private Optional<List<Slice>> optimal(TaskSystem variant) {
        return slices(variant, Optimiser.plan(variant, care, goal(), budget));
    }

    static Optional<List<Slice>> slices(TaskSystem variant, Plan plan) {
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

    /** Returns the bound for the shared clocks. */
    private double addPhased(Plan free, Speeds speeds, UnaryOperator<TaskSystem> variation) {
        Grouping dear = DearTasks.times(free.relaxation(), speeds);
        Grouping finer = free.grouping().splitBy(dear::of);
        Grouping first = new Bundles(finer).totalVisits() > MOST_PHASE_VISITS ? dear : finer;
        PhaseSearch phases = new PhaseSearch(first, speeds, free.tolerance(), MOST_PHASE_VISITS, budget);
        PhasedSources phased = new PhasedSources(phases, variation, switches, care, this::goal, budget);
        prospects.addAll(phased.withPauses(adapter.firstVariant(), dear));
        if (small || switches.longest() == 0) {
            phased.withoutPauses().forEach(source -> prospects.add(new Prospect(source, Double.POSITIVE_INFINITY)));
        }
        return phases.bound();
    }

    private void addConstant(UnaryOperator<TaskSystem> levels) {
        double promise = Optimiser.plan(levels.apply(adapter.firstVariant()), care, Goal.FIRST_BOUND, budget)
                .bound();
        prospects.add(new Prospect(lengthened -> optimal(levels.apply(lengthened)), promise));
    }
}
