package org.hms.scheduler.internal.overheads;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.hms.scheduler.internal.fluid.planning.Accuracy;
import org.hms.scheduler.internal.fluid.planning.Draft;
import org.hms.scheduler.internal.fluid.planning.Goal;
import org.hms.scheduler.internal.fluid.planning.Optimiser;
import org.hms.scheduler.internal.fluid.planning.Plan;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Clusters;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Tasks;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.relaxation.Grouping;
import org.hms.scheduler.internal.relaxation.HighPriceTasks;
import org.hms.scheduler.internal.relaxation.Incumbent;
import org.hms.scheduler.internal.relaxation.PhaseSearch;
import org.hms.scheduler.internal.relaxation.Prices;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.TaskSystem;

/**
 * The search for a cheap table with overheads. That problem is NP-hard, so this tries several kinds of table and
 * keeps the best valid one: the free optimum retimed, with its frequency changes spaced out more and more, and tables
 * with no changes or migrations at all. The optimum without overheads bounds them all.
 */
public final class OverheadSearch {
    /** No further kind is tried after retiming this many slices, if there is a table. */
    private static final long MOST_EFFORT = 15_000;

    private static final double CLOSE_ENOUGH = 1.001;
    private static final double CLOSE_ENOUGH_WHEN_LARGE = 1.005;
    private static final double LONG_SHOT = 1.05;
    private static final double SURE_GAIN = 0.995;

    private final TaskSystem system;
    private final Budget budget;
    private final Optimiser optimiser;
    private final Incumbent incumbent;
    private final Adapter adapter;
    private final Switches switches;
    private final boolean small;
    private final boolean thorough;
    private final Accuracy accuracy;
    private final double idleEnergy;
    private final List<RankedSource> sources = new ArrayList<>();

    /** Without {@code thorough} it stops at the first valid table. */
    public OverheadSearch(
            TaskSystem system, Optimiser optimiser, boolean thorough, Incumbent incumbent, Budget budget) {
        this.system = system;
        this.optimiser = optimiser;
        this.thorough = thorough;
        this.incumbent = incumbent;
        this.budget = budget;
        adapter = new Adapter(system, incumbent, budget);
        switches = new Switches(system);
        idleEnergy = system.horizon().times(system.platform().idlePower()).toDouble();
        small = Limits.isSmall(system);
        accuracy = !small ? Accuracy.ROUGH : thorough ? Accuracy.COMPACT : Accuracy.OPTIMAL;
    }

    public void run() {
        TaskSystem simple = Tasks.simplified(system);
        Workload workload = new Workload(simple, simple.tick());
        Speeds speeds = optimiser.speeds(simple);
        Plan free = optimiser.planPerCore(workload, speeds, small ? Accuracy.OPTIMAL : Accuracy.ROUGH, Goal.OPTIMUM);
        Prices prices = free.prices();
        if (speeds.hasSharedClocks()) {
            prices = prices.orBetter(addPhased(free, speeds, UnaryOperator.identity()));
        } else {
            sources.add(new RankedSource(this::optimal, 0));
        }
        incumbent.offer(prices);
        Draft draft = free.draft();
        if (draft != null && switches.longest() > 0) {
            Speeds tied = optimiser.speeds(withClocksShared(simple));
            if (!speeds.hasSharedClocks() && tied.hasSharedClocks() && small) {
                addPhased(free, tied, OverheadSearch::withClocksShared);
            }
            ConstantLevels.choices(system, draft).forEach(this::addConstant);
        }
        sources.sort(Comparator.comparingDouble(RankedSource::firstBound));
        for (int index = 0; index < sources.size() && isWorthMore(); index++) {
            budget.progress("Fitting the overheads in", (double) index / sources.size());
            if (small || sources.get(index).firstBound() <= goal().hopeless()) {
                adapter.adapt(sources.get(index).source(), small && thorough);
            }
        }
    }

    private boolean isWorthMore() {
        return !incumbent.hasTable()
                || (thorough
                        && 1 + incumbent.gap() > (small ? CLOSE_ENOUGH : CLOSE_ENOUGH_WHEN_LARGE)
                        && adapter.effort() < MOST_EFFORT
                        && !budget.isSpent());
    }

    /** A plan is for longer jobs, and retiming wins some of that back. Only a small system can afford long shots. */
    private Goal goal() {
        return Goal.below(((small ? LONG_SHOT : SURE_GAIN) * incumbent.energy() - idleEnergy)
                / system.tick().toDouble());
    }

    private Optional<List<Slice>> optimal(TaskSystem variant) {
        return optimiser.plan(variant, accuracy, goal()).slices(variant);
    }

    /** Cores that change frequency together change it less often. */
    private static TaskSystem withClocksShared(TaskSystem system) {
        List<Cluster> clusters = system.platform().clusters().stream()
                .map(cluster -> Clusters.withClock(cluster, cluster.switchTime().signum() > 0))
                .toList();
        return system.withPlatform(new Platform(system.platform().name(), clusters));
    }

    /** Returns the prices for the shared clocks. */
    private Prices addPhased(Plan free, Speeds speeds, UnaryOperator<TaskSystem> variation) {
        Grouping highPrices = HighPriceTasks.times(free.relaxation(), speeds);
        PhaseSearch phases = optimiser.roughPhases(free, speeds);
        PhasedSources phased = new PhasedSources(phases, variation, optimiser, switches, accuracy, this::goal, budget);
        sources.addAll(phased.withPauses(adapter.firstVariant(), highPrices));
        if (small || switches.longest() == 0) {
            phased.withoutPauses().forEach(source -> sources.add(new RankedSource(source, Double.POSITIVE_INFINITY)));
        }
        return phases.prices();
    }

    private void addConstant(UnaryOperator<TaskSystem> levels) {
        double firstBound = optimiser
                .plan(levels.apply(adapter.firstVariant()), accuracy, Goal.FIRST_BOUND)
                .bound();
        sources.add(new RankedSource(lengthened -> optimal(levels.apply(lengthened)), firstBound));
    }
}
