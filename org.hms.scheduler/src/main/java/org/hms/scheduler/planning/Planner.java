package org.hms.scheduler.planning;

import java.util.stream.IntStream;
import org.hms.scheduler.partition.Allocation;
import org.hms.scheduler.partition.Bundles;
import org.hms.scheduler.partition.Grouping;
import org.hms.scheduler.partition.LowerBound;
import org.hms.scheduler.partition.Relaxation;
import org.hms.scheduler.placement.Placement;
import org.hms.scheduler.placement.Realiser;
import org.hms.scheduler.workload.Budget;
import org.hms.scheduler.workload.Clocks;
import org.hms.scheduler.workload.Speeds;
import org.hms.scheduler.workload.Workload;
import org.jspecify.annotations.Nullable;

/**
 * Finds the least energy for given clocks, solving the program in full detail only where that matters.
 *
 * <p>It starts with all intervals in one group, whose program is tiny, and tries to realise that solution. If the
 * result is within tolerance of the bound, it is optimal. If not, the cuts that stopped the repairs tell which
 * intervals deserve prices of their own, and it splits the groups along them. With every interval on its own, the
 * program's solution is a placement as it stands, so the refinement ends.
 */
public final class Planner {
    /** The accepted gap, a part of the promised 0.01%. */
    static final double TOLERANCE = 4e-5;

    /** Up to this many pairs of job and interval, the full program is quicker than refining. */
    private static final int SMALL = 2000;
    /** The largest program that fits a 1 GB heap, in visits times clusters. */
    private static final long LARGEST = 2_000_000;

    private static final int MOST_ROUNDS = 30;
    private static final int MOST_STALLS = 4;
    private static final int MOST_SCATTERED_GROUPS = 300;

    private final Workload workload;
    private final Speeds speeds;
    private final Clocks clocks;
    private final Budget budget;
    private final boolean compact;
    private final Drafter drafter;
    private double bound;
    private double tolerance;

    /** With {@code compact} it spends some time on making small tables smaller. */
    public Planner(Workload workload, Speeds speeds, Clocks clocks, boolean compact, Budget budget) {
        this.workload = workload;
        this.speeds = speeds;
        this.clocks = clocks;
        this.compact = compact;
        this.budget = budget;
        drafter = new Drafter(workload, speeds, clocks, budget);
    }

    /** Gives up, with no draft, once it has proven that these clocks need more than the given energy. */
    public Plan plan(double mostEnergy) {
        Bundles bundles = new Bundles(new Grouping(workload, clocks::phaseNumber));
        if (!bundles.isExact() && workload.pairs() <= SMALL) {
            bundles = new Bundles(Grouping.finest(workload));
        }
        Relaxation relaxation = Relaxation.on(bundles, speeds, clocks, budget);
        int stalls = 0;
        for (int round = 0; ; round++) {
            budget.progress("Partitioning the workload", 1 - Math.pow(0.7, round));
            Grouping grouping = relaxation.bundles().grouping();
            double before = bound;
            bound = Math.max(bound, LowerBound.of(relaxation, speeds, clocks));
            tolerance = tolerance(relaxation, speeds, bound);
            if (bound > mostEnergy || relaxation.shortfall() > 1) {
                return new Plan(null, bound, tolerance, false, grouping);
            }
            stalls = bound > before + tolerance / 20 ? 0 : stalls + 1;
            drafter.accept(bound + tolerance);
            Allocation allocation = relaxation.allocation();
            Realiser realiser = attempt(allocation, stalls);
            Relaxation finer = drafter.isGood()
                    ? null
                    : refine(relaxation.bundles(), realiser, round < MOST_ROUNDS ? stalls : MOST_STALLS);
            if (finer == null) {
                conclude(relaxation, allocation, realiser);
                return new Plan(drafter.best().orElse(null), bound, tolerance, drafter.isGood(), grouping);
            }
            relaxation = finer;
        }
    }

    /** How far above the bound a table counts as optimal: the accepted gap, and what whole ticks cost. */
    static double tolerance(Relaxation relaxation, Speeds speeds, double bound) {
        Bundles bundles = relaxation.bundles();
        Workload workload = bundles.workload();
        double sum =
                TOLERANCE * (bound + workload.system().platform().idlePower().toDouble() * (double) workload.horizon());
        double highest = 10 * speeds.typicalPower();
        for (int bundle = 0; bundle < bundles.count(); bundle++) {
            double perTick = Math.min(highest, relaxation.price(bundle) * speeds.fastest(bundles.task(bundle)));
            double ticks =
                    0.5 + (bundles.backlog(bundle) > 0 ? 1.5 : 0) + (workload.isRounded(bundles.job(bundle)) ? 1 : 0);
            sum += bundles.members(bundle) * ticks * perTick;
        }
        return sum;
    }

    private Realiser attempt(Allocation allocation, int stalls) {
        // When the bound stands still, the sweep may be what is stuck.
        Realiser realiser = drafter.place(allocation, stalls, false, true);
        if (realiser.waste() <= tolerance) {
            drafter.finish(realiser, true);
        }
        if (compact && (drafter.isGood() || allocation.bundles().isExact())) {
            drafter.tune(allocation, tolerance);
        }
        return realiser;
    }

    /** Falls back on surer ways to an optimal table, and at last on any valid one. */
    private void conclude(Relaxation relaxation, Allocation allocation, Realiser realiser) {
        Bundles bundles = relaxation.bundles();
        Grouping grouping = bundles.grouping();
        if (!drafter.isGood() && grouping.groups() == workload.intervals()) {
            Placement near = realiser.placement();
            budget.attempt(monitor -> relaxation.allocation(
                            (bundle, group, cluster) -> near.distance(bundles.job(bundle), group, cluster), monitor))
                    .ifPresent(vertex -> drafter.finish(drafter.place(vertex, 0, true, true), true));
        }
        if (!drafter.isGood()) {
            drafter.finish(realiser, true);
        }
        boolean mayShare = bundles.isExact() && workload.pairs() <= Drafter.MOST_PAIRS_TO_SHARE;
        if (!drafter.isGood() && mayShare && (drafter.best().isEmpty() || !budget.isSpent())) {
            drafter.finish(drafter.place(allocation, 0, true, true), true);
        }
        boolean carries = IntStream.range(0, workload.jobs()).anyMatch(job -> workload.backlog(job) > 0);
        for (int tuning = 0; carries && tuning < 4 && drafter.best().isEmpty(); tuning++) {
            drafter.finish(drafter.place(allocation, tuning, tuning == 1 && mayShare, false), true);
        }
    }

    private boolean fits(long visits) {
        return visits * speeds.clusters() <= LARGEST;
    }

    private @Nullable Relaxation refine(Bundles bundles, Realiser realiser, int stalls) {
        Grouping grouping = bundles.grouping();
        if (grouping.groups() == workload.intervals()) {
            return null;
        }
        Grouping finer = grouping.splitBy(realiser::marks);
        if (stalls > 0 || finer.groups() == grouping.groups()) {
            finer = finer.splitBy(
                    interval -> realiser.waste(interval) > tolerance / workload.intervals() ? interval + 1 : 0);
        }
        Grouping split = finer;
        if (stalls >= MOST_STALLS) {
            finer = Grouping.finest(workload);
        } else if (IntStream.range(0, split.groups())
                        .filter(group -> !split.isLocal(group))
                        .count()
                > MOST_SCATTERED_GROUPS) {
            finer = split.splitBy(split::endOfStretch);
        }
        Bundles finerBundles = new Bundles(finer);
        return fits(finerBundles.totalVisits())
                ? budget.attempt(monitor -> Relaxation.on(finerBundles, speeds, clocks, monitor))
                        .orElse(null)
                : null;
    }
}
