package org.hms.scheduler.internal.fluid.planning;

import java.util.Optional;
import org.hms.scheduler.internal.fluid.placement.Placement;
import org.hms.scheduler.internal.fluid.placement.Realiser;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Clocks;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.relaxation.Allocation;
import org.hms.scheduler.internal.relaxation.Bundles;
import org.hms.scheduler.internal.relaxation.Grouping;
import org.hms.scheduler.internal.relaxation.LowerBound;
import org.hms.scheduler.internal.relaxation.Prices;
import org.hms.scheduler.internal.relaxation.Relaxation;
import org.hms.scheduler.model.Feature;
import org.jspecify.annotations.Nullable;

/**
 * Finds the least energy for given clocks, solving the program in full detail only where that matters.
 *
 * <p>It starts with all intervals in one group, whose program is tiny, and tries to realise that solution. If the
 * result is within tolerance of the bound, it is optimal. If not, the cuts that stopped the repairs tell which
 * intervals deserve prices of their own, and it splits the groups along them. Where an interval is on its own, the
 * program's solution is a placement as it stands, which mends what the repairs could not. So the refinement ends.
 *
 * <p>Every round's prices give a valid bound, and every draft is checked exactly. A round costs one program on the groups
 * and one sweep over the jobs. This is aggregation and disaggregation (Rogers and others, 1991) of the paper's LP-DVFS.
 */
public final class Planner {

    /** Up to this many pairs of job and interval, the full program is quicker than refining. */
    private static final int SMALL = 2000;
    /** The largest program that fits a 1 GB heap, in visits times clusters. */
    private static final long LARGEST = 2_000_000;

    /** Most systems need under five. After this many the whole program is the quicker way. */
    private static final int MOST_ROUNDS = 30;

    /** A stall is a round in which the bound does not rise. After so many, refining is given up. */
    private static final int MOST_STALLS = 8;

    /** The same where the whole program is affordable. */
    private static final int FEW_STALLS = 5;

    /** Up to this many pairs, the full program costs no more than a few more rounds. */
    private static final int AFFORDABLE = 200_000;

    /** Each stall widens the tolerance by so many times the cost of rounding to ticks. */
    private static final int STALL_ALLOWANCE = 2;

    /** The promised gap, less room for the solver's estimate of the bound to be off. */
    private static final double NEARLY_PROMISED = 0.8 * Limits.PROMISED_GAP;

    /** The estimate of the waste is often some times too high, and finishing a placement takes far less than a round. */
    private static final int WORTH_FINISHING = 4;

    private final Workload workload;
    private final Speeds speeds;
    private final Clocks clocks;
    private final Budget budget;
    private final Accuracy accuracy;
    private final Drafter drafter;
    private final double idleEnergy;

    private Prices prices;
    private double tolerance;
    /** The first groups, split along every cut so far; none before the first cut. */
    private @Nullable Grouping cuts;

    public Planner(Workload workload, Speeds speeds, Clocks clocks, Accuracy accuracy, Budget budget) {
        this.workload = workload;
        this.speeds = speeds;
        this.clocks = clocks;
        this.accuracy = accuracy;
        this.budget = budget;
        drafter = new Drafter(
                workload,
                speeds,
                clocks,
                accuracy == Accuracy.COMPACT && !workload.system().has(Feature.OVERHEADS),
                budget);
        prices = Prices.none(workload);
        idleEnergy = workload.system().platform().idlePower().toDouble() * (double) workload.horizon();
    }

    /** The plan as if every core had a clock of its own. */
    static Plan perCore(Workload workload, Speeds speeds, Accuracy accuracy, Goal goal, Budget budget) {
        return new Planner(workload, speeds, Clocks.free(speeds.clusters(), workload.intervals()), accuracy, budget)
                .plan(new Grouping(workload, interval -> 0), goal);
    }

    /**
     * Searches until it has a draft that is optimal for these clocks.
     *
     * @param first the groups to start from, which must keep different phases apart
     */
    public Plan plan(Grouping first, Goal goal) {
        budget.check();
        Bundles bundles = new Bundles(first);
        Grouping groups = bundles.isExact() ? first : firstGroups(first);
        budget.check();
        Relaxation relaxation =
                Relaxation.on(bundles.isExact() ? bundles : new Bundles(groups), speeds, clocks, budget);
        Placement earlier = null;
        int stalls = 0;
        double lacking = 0;
        for (int round = 0; ; round++) {
            budget.progress("Partitioning the workload", 1 - Math.pow(0.7, round));
            double before = prices.estimate();
            if (isHopeless(relaxation, goal)) {
                return new Plan(null, prices, tolerance, false, relaxation, cuts);
            }
            double bound = prices.estimate();
            stalls += bound > before + Math.max(tolerance / 20, lacking / 10) ? 0 : 1;
            // Where whole ticks are what holds the gap open, further detail cannot close it.
            tolerance += stalls * STALL_ALLOWANCE * roundingAllowance(relaxation);
            tolerance = Math.max(tolerance, goal.enough() - bound);
            drafter.accept(bound + tolerance);
            Allocation allocation = relaxation.allocation();

            Realiser realiser = earlier != null
                    ? drafter.amend(vertexNear(relaxation, earlier).orElse(allocation), earlier)
                    : drafter.place(allocation, stalls, false);
            finish(allocation, realiser);
            // Neither detail nor a cut has helped.
            stalls += earlier != null && bound < before + tolerance / 20 && realiser.waste() > 0.7 * lacking ? 1 : 0;
            lacking = realiser.waste();
            Optional<Grouping> finer = drafter.isGood()
                    ? Optional.empty()
                    : refine(relaxation.bundles().grouping(), realiser, round < MOST_ROUNDS ? stalls : MOST_STALLS);
            if (finer.isPresent()) {
                cuts = (cuts == null ? relaxation.bundles().grouping() : cuts).splitBy(realiser::marks);
                // The cuts alone give a much smaller program, which is often enough to give up on.
                Optional<Relaxation> probe = goal.isLimited()
                        ? solve(cuts).filter(each -> estimate(each) > goal.hopeless())
                        : Optional.empty();
                if (probe.isPresent() && isHopeless(probe.get(), goal)) {
                    return new Plan(null, prices, tolerance, false, probe.get(), cuts);
                }
            }
            Optional<Relaxation> next = finer.flatMap(this::solve);
            if (next.isEmpty()) {
                // What remains makes far more slices, which a table that keeps the promised gap is not worth.
                drafter.accept(bound
                        + (goal.isLimited() ? tolerance : Math.max(tolerance, NEARLY_PROMISED * (bound + idleEnergy))));
                conclude(relaxation, allocation, realiser);
                return new Plan(drafter.best().orElse(null), prices, tolerance, drafter.isGood(), relaxation, cuts);
            }
            relaxation = next.get();
            earlier = relaxation.bundles().grouping().groups() < workload.intervals() ? realiser.placement() : null;
        }
    }

    private double estimate(Relaxation relaxation) {
        return LowerBound.of(relaxation, speeds, clocks);
    }

    /** Takes the relaxation's prices, and returns whether they show that the goal is out of reach. */
    private boolean isHopeless(Relaxation relaxation, Goal goal) {
        prices = prices.orBetter(estimate(relaxation), relaxation);
        tolerance = accuracy.gap() * (prices.estimate() + idleEnergy) + roundingAllowance(relaxation);
        return goal.isFirstBound() || prices.estimate() > goal.hopeless() || relaxation.shortfall() > 1;
    }

    /** A round of a small system is quick, so it starts on few groups, unless its first prices are to serve as they are. */
    private Grouping firstGroups(Grouping given) {
        if (workload.pairs() <= SMALL) {
            return Grouping.finest(workload);
        }
        return accuracy != Accuracy.ROUGH && Limits.isSmall(workload.system())
                ? Refinement.byLoad(given, speeds)
                : Refinement.guess(given, speeds);
    }

    /** What rounding the jobs to whole ticks costs, about. */
    private double roundingAllowance(Relaxation relaxation) {
        Bundles bundles = relaxation.bundles();
        double highest = 10 * speeds.typicalPower();
        double sum = 0;
        for (int bundle = 0; bundle < bundles.count(); bundle++) {
            double perTick = Math.min(highest, relaxation.price(bundle) * speeds.fastest(bundles.task(bundle)));
            double ticks =
                    0.5 + (bundles.backlog(bundle) > 0 ? 1.5 : 0) + (workload.isRounded(bundles.job(bundle)) ? 1 : 0);
            sum += bundles.members(bundle) * ticks * perTick;
        }
        return sum;
    }

    private void finish(Allocation allocation, Realiser realiser) {
        if (realiser.waste() <= tolerance * WORTH_FINISHING) {
            drafter.finish(realiser, true);
        }
        if (accuracy == Accuracy.COMPACT
                && (drafter.isGood() || allocation.bundles().isExact())) {
            drafter.tune(allocation, tolerance);
        }
    }

    /** The optimum that strays least from a placement in the intervals that are on their own, if time allows. */
    private Optional<Allocation> vertexNear(Relaxation relaxation, Placement near) {
        Bundles bundles = relaxation.bundles();
        Grouping grouping = bundles.grouping();
        Relaxation.TieBreak distance = (bundle, group, cluster) -> {
            int interval = grouping.firstInterval(group);
            return grouping.isAlone(interval) ? near.distance(bundles.job(bundle), interval, cluster) : 0;
        };
        return budget.attempt(monitor -> relaxation.allocation(distance, monitor));
    }

    /** Falls back on surer ways to an optimal table, and at last on any valid one. */
    private void conclude(Relaxation relaxation, Allocation allocation, Realiser realiser) {
        Bundles bundles = relaxation.bundles();
        if (!drafter.isGood() && bundles.grouping().groups() == workload.intervals()) {
            vertexNear(relaxation, realiser.placement()).ifPresent(vertex -> drafter.draft(vertex, true));
        }
        if (!drafter.isGood()) {
            drafter.finish(realiser, true);
        }
        boolean mayShare = bundles.isExact() && workload.pairs() <= Drafter.MOST_PAIRS_TO_SHARE;
        // Constant shares make very many slices, whose overheads would cost far more than the shares save.
        boolean worthSharing = !budget.isSpent() && !workload.system().has(Feature.OVERHEADS);
        if (!drafter.isGood() && mayShare && (drafter.best().isEmpty() || worthSharing)) {
            drafter.draft(allocation, true);
        }
        if (drafter.best().isEmpty()) {
            drafter.draft(allocation, false);
        }
    }

    private boolean fits(long visits) {
        return visits * speeds.clusters() <= LARGEST;
    }

    private Optional<Grouping> refine(Grouping grouping, Realiser realiser, int stalls) {
        boolean mayGoOn = accuracy == Accuracy.ROUGH && workload.pairs() > 10 * SMALL
                ? stalls < 2
                : stalls < MOST_STALLS || fits(workload.pairs());
        if (grouping.groups() == workload.intervals() || !mayGoOn) {
            return Optional.empty();
        }
        if (stalls >= (workload.pairs() <= AFFORDABLE ? FEW_STALLS : MOST_STALLS) && fits(workload.pairs())) {
            return Optional.of(Grouping.finest(workload));
        }
        return Optional.of(Refinement.of(grouping, realiser, tolerance, stalls));
    }

    private Optional<Relaxation> solve(Grouping grouping) {
        Bundles bundles = Bundles.sparse(grouping);
        return fits(bundles.totalVisits())
                ? budget.attempt(monitor -> Relaxation.on(bundles, speeds, clocks, monitor))
                : Optional.empty();
    }
}
