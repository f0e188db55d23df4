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
import org.hms.scheduler.internal.instance.BothCores;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Clusters;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Tasks;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.relaxation.HighPriceTasks;
import org.hms.scheduler.internal.relaxation.Incumbent;
import org.hms.scheduler.internal.relaxation.PhaseSearch;
import org.hms.scheduler.internal.relaxation.Prices;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;

/**
 * The search for a cheap table with overheads, which is NP-hard. It takes the linear program's optimum for slightly longer
 * jobs, and retimes it for the overheads. The program knows no switch, so it is solved for several given plans of the
 * clocks, each a {@link RankedSource}: phases with a pause for each switch, or one level throughout. The plans with the
 * lowest first bounds are tried two at a time, until the gap is small or the effort spent.
 */
public final class OverheadSearch {
    /** No further source is tried after retiming this many slices, if there is a table. That takes a second or two. */
    private static final long MOST_EFFORT = 15_000;

    /** A small system stops at this gap. A large one stops at {@link Limits#COARSE_GAP}, since each try is costly. */
    private static final double CLOSE_ENOUGH = 0.001;

    /** A small system tries a plan for up to this multiple of its best energy, since retiming wins some back. */
    private static final double LONG_SHOT = 1.05;

    /** A large one tries only a plan that is sure to gain. */
    private static final double SURE_GAIN = 0.995;

    /** A large system's second source runs beside the first only if its first bound is within this factor. */
    private static final double CLOSE_SECOND = 1.015;

    /** What one core found of the sources. */
    private record Survey(List<RankedSource> sources, Prices prices) {}

    private final Specification system;
    private final Optimiser optimiser;
    private final Incumbent incumbent;
    private final Budget budget;
    private final Switches switches;
    private final boolean small;
    private final boolean thorough;
    private final Accuracy accuracy;
    private final double idleEnergy;
    private long effort;

    /** Without {@code thorough} it stops at the first valid table. */
    public OverheadSearch(
            Specification system, Optimiser optimiser, boolean thorough, Incumbent incumbent, Budget budget) {
        this.system = system;
        this.optimiser = optimiser;
        this.thorough = thorough;
        this.incumbent = incumbent;
        this.budget = budget;
        switches = new Switches(system);
        idleEnergy = system.horizon().times(system.platform().idlePower()).toDouble();
        small = Limits.isSmall(system);
        accuracy = !small ? Accuracy.ROUGH : thorough ? Accuracy.COMPACT : Accuracy.OPTIMAL;
    }

    public void run() {
        Specification simple = Tasks.simplified(system);
        Speeds speeds = optimiser.speeds(simple);
        Plan free = optimiser.planPerCore(
                new Workload(simple, simple.tick()), speeds, small ? Accuracy.OPTIMAL : Accuracy.ROUGH, Goal.OPTIMUM);
        List<Survey> surveys = BothCores.run(side -> side == 0 ? withPhases(free, speeds) : withConstantLevels(free));
        if (surveys.get(0).prices.estimate() > free.bound()) {
            incumbent.offer(surveys.get(0).prices);
        }
        List<RankedSource> sources = surveys.stream()
                .flatMap(survey -> survey.sources.stream())
                .sorted(Comparator.comparingDouble(RankedSource::firstBound))
                .toList();
        for (int index = 0; index < sources.size() && isWorthMore(); ) {
            budget.progress("Fitting the overheads in", (double) index / sources.size());
            List<RankedSource> pair = new ArrayList<>();
            for (; index < sources.size() && pair.size() < 2; index++) {
                double bound = sources.get(index).firstBound();
                if (!small
                        && !pair.isEmpty()
                        && bound > CLOSE_SECOND * pair.get(0).firstBound()) {
                    break;
                }
                // Plans with equal bounds are the same plan.
                boolean repeated =
                        index > 0 && bound == sources.get(index - 1).firstBound() && bound < Double.POSITIVE_INFINITY;
                if (!repeated && (small || bound <= goal().hopeless())) {
                    pair.add(sources.get(index));
                }
            }
            for (Adapter adapter : BothCores.run(side -> adapt(pair, side))) {
                effort += adapter.effort();
                adapter.tables().forEach(incumbent::offer);
            }
        }
    }

    private Adapter adapt(List<RankedSource> pair, int side) {
        Adapter adapter = new Adapter(system, incumbent.slices().map(List::size).orElse(0), budget);
        if (side < pair.size()) {
            adapter.adapt(pair.get(side).source(), small && thorough);
        }
        return adapter;
    }

    private boolean isWorthMore() {
        return !incumbent.hasTable()
                || (thorough
                        && incumbent.gap() > (small ? CLOSE_ENOUGH : Limits.COARSE_GAP)
                        && effort < MOST_EFFORT
                        && !budget.isSpent());
    }

    private Goal goal() {
        return Goal.below(((small ? LONG_SHOT : SURE_GAIN) * incumbent.energy() - idleEnergy)
                / system.tick().toDouble());
    }

    private Optional<List<Slice>> optimal(Specification variant) {
        return optimiser.plan(variant, accuracy, goal()).slices(variant);
    }

    private Survey withPhases(Plan free, Speeds speeds) {
        List<RankedSource> sources = new ArrayList<>();
        if (speeds.hasSharedClocks()) {
            return new Survey(sources, addPhased(free, speeds, UnaryOperator.identity(), sources));
        }
        sources.add(new RankedSource(this::optimal, 0));
        Speeds tied = optimiser.speeds(withClocksShared(Tasks.simplified(system)));
        if (small && tied.hasSharedClocks() && free.draft() != null) {
            addPhased(free, tied, OverheadSearch::withClocksShared, sources);
        }
        return new Survey(sources, free.prices());
    }

    /** This is the shorter survey, so it has the bound checked too. The other does not touch the incumbent. */
    private Survey withConstantLevels(Plan free) {
        incumbent.offer(free.prices());
        Draft draft = free.draft();
        List<RankedSource> sources = new ArrayList<>();
        if (draft != null && switches.longest() > 0) {
            Specification longer = Adapter.firstVariant(system);
            for (UnaryOperator<Specification> levels : ConstantLevels.choices(system, draft)) {
                double bound = optimiser
                        .plan(levels.apply(longer), accuracy, Goal.FIRST_BOUND)
                        .bound();
                sources.add(new RankedSource(lengthened -> optimal(levels.apply(lengthened)), bound));
            }
        }
        return new Survey(sources, free.prices());
    }

    /** Cores that change frequency together change it less often. */
    private static Specification withClocksShared(Specification system) {
        List<Cluster> clusters = system.platform().clusters().stream()
                .map(cluster -> Clusters.withClock(cluster, cluster.switchTime().signum() > 0))
                .toList();
        return system.withSystem(
                system.system().withPlatform(new Platform(system.platform().name(), clusters)));
    }

    /** Returns the prices for the shared clocks. */
    private Prices addPhased(
            Plan free, Speeds speeds, UnaryOperator<Specification> variation, List<RankedSource> sources) {
        PhaseSearch phases = optimiser.roughPhases(free, speeds);
        PhasedSources phased = new PhasedSources(phases, variation, optimiser, switches, accuracy, this::goal, budget);
        sources.addAll(
                phased.withPauses(Adapter.firstVariant(system), HighPriceTasks.times(free.relaxation(), speeds)));
        if (small || switches.longest() == 0) {
            phased.withoutPauses().forEach(source -> sources.add(new RankedSource(source, Double.POSITIVE_INFINITY)));
        }
        return phases.prices();
    }
}
