package org.hms.scheduler.internal.fluid.placement;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.IntBinaryOperator;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Clocks;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.relaxation.Allocation;
import org.hms.scheduler.model.Rational;

/** One attempt to realise an allocation in whole ticks: a sweep, and repairs that cost no energy. A {@link Completion} follows. */
public final class Realiser {

    /** A share this close to a whole tick is rounded up, since the solver's noise may be all it lacks. */
    private static final double NEARLY_A_TICK = 0.2;

    /** Later rounds seldom gain as much as finer groups do. */
    private static final int REPAIR_ROUNDS = 3;

    /** Moving this part of all work changes the energy by less than the accepted gap. */
    private static final double NEGLIGIBLE = 1e-5;

    private final Placement placement;
    private final Workload workload;
    private final Speeds speeds;
    private final WorkBalance balance;
    private final OptimalityRules optimality;
    private final Exchange exchange;
    private final ShortJobs shortJobs;
    private final Budget budget;
    private final int[] starved;
    private final int[] congested;
    private final double[] wasteIn;

    private final long leastPiece;
    private final double allWork;
    private double waste;

    /** Takes each task's work per job, which may hold a margin. */
    public Realiser(Allocation allocation, Speeds speeds, Clocks clocks, Rational[] work, Budget budget) {
        this.speeds = speeds;
        this.budget = budget;
        workload = allocation.bundles().workload();
        placement = new Placement(workload, speeds, clocks);
        balance = new WorkBalance(placement, allocation, work);
        optimality = new OptimalityRules(allocation);
        exchange = new Exchange(placement, balance, optimality, budget);
        allWork = IntStream.range(0, workload.jobs()).mapToDouble(balance::need).sum();
        starved = new int[workload.intervals()];
        congested = new int[workload.intervals()];
        wasteIn = new double[workload.intervals()];
        shortJobs = new ShortJobs(workload, balance, exchange);
        leastPiece = shortJobs.leastPiece;
    }

    /** Places what it can at the allocation's energy, starting from a sweep that makes few pieces. */
    public void sweep(Tuning tuning) {
        balance.carryWholeJobs();
        balance.alternatePaces();
        new ListScheduler(placement, balance, optimality, tuning).run(budget);
        PauseRemoval.run(placement, optimality, true);
        releaseSurplus(interval -> true);
        repair();
    }

    private void releaseSurplus(IntPredicate mayLeaveHole) {
        forEachJob(job -> {
            if (balance.surplus(job) > 1) {
                balance.release(job, optimality::isOptional);
                balance.release(
                        job, share -> mayLeaveHole.test(share.interval) && optimality.mayPause(job, share.interval));
            }
            if (balance.surplus(job) > 1) {
                balance.fitPace(job);
            }
        });
    }

    /** Gives every job its allocated share of each interval, rounded down, and repairs the rounding. */
    public void share() {
        giveShares(interval -> true);
        serveWithoutLoss();
        assess();
    }

    /** Takes the allocation's shares where it has them interval by interval, and an earlier placement elsewhere. */
    public void amend(Placement earlier) {
        giveShares(optimality::isDetailed);
        forEachJob(job -> {
            for (Share share : earlier.of(job)) {
                if (!optimality.isDetailed(share.interval) && optimality.allows(job, share.interval, share.cluster)) {
                    placement.add(job, share.interval, share.cluster, share.ticks).hint = share.hint;
                }
            }
        });
        balance.keepCarries(earlier);
        PauseRemoval.run(placement, optimality, true);
        forEachJob(balance::fitPace);
        releaseSurplus(interval -> !optimality.isDetailed(interval));
        repair();
    }

    private void giveShares(IntPredicate where) {
        forEachJob(job -> {
            budget.check();
            for (int step = 0; step < workload.span(job); step++) {
                int interval = workload.interval(job, step);
                for (int cluster = 0; cluster < speeds.clusters() && where.test(interval); cluster++) {
                    giveShare(job, interval, cluster);
                }
            }
        });
    }

    private void giveShare(int job, int interval, int cluster) {
        long ticks = (long) (optimality.share(job, interval, cluster) * workload.length(interval) + NEARLY_A_TICK);
        if (ticks > 0) {
            ticks = Math.min(ticks, Math.min(placement.free(interval, cluster), placement.room(job, interval)));
        }
        if (ticks > 0) {
            placement.add(job, interval, cluster, ticks);
        }
    }

    private void repair() {
        budget.progress("Repairing the placement", 0);

        if (!budget.isSpent()) {
            shortJobs.search(Exchange.Reach.HELD, Exchange.Supply.HOLES, 1);
            shortJobs.search(Exchange.Reach.OPTIMAL, Exchange.Supply.HOLES, leastPiece);
        }
        serveWithoutLoss();
        HoleFilling holes = new HoleFilling(placement, balance, optimality, leastPiece, budget);
        for (int round = 0; round < REPAIR_ROUNDS && !budget.isSpent(); round++) {
            budget.progress("Repairing the placement", (round + 1.0) / (REPAIR_ROUNDS + 1));
            serveByLeavingHoles();
            releaseSurplus(interval -> false);

            holes.run(NEGLIGIBLE * allWork);
            boolean stepped = stepDownIntoHoles();
            shortJobs.search(Exchange.Reach.OPTIMAL, Exchange.Supply.HOLES, leastPiece);
            serveWithoutLoss();
            if (!stepped) {
                break;
            }
        }
        noteCut(starved, (interval, cluster) -> holes.isStarved(interval, cluster) ? 1 : 0);
        assess();
    }

    private void assess() {
        serveByLeavingHoles();
        shortJobs.search(Exchange.Reach.OPTIMAL, Exchange.Supply.ANYTHING, 1);
        // Crumbs of a few ticks, which rounding keeps from flowing, would let the search leak past the cut.
        exchange.survey(
                new Exchange.Rules(Exchange.Reach.OPTIMAL, Exchange.Supply.ANYTHING, leastPiece, 0),
                job -> -balance.surplus(job) > leastPiece ? -balance.surplus(job) : 0);
        noteCut(congested, exchange::reach);
        releaseSurplus(interval -> false);
        waste = estimateWaste();
    }

    private void forEachJob(IntConsumer action) {
        IntStream.range(0, workload.jobs()).forEach(action);
    }

    private void serveWithoutLoss() {
        shortJobs.serve(Exchange.Reach.OPTIMAL, Exchange.Supply.IDLE_TIME);
        forEachJob(job -> {
            if (balance.isShort(job)) {
                balance.fitPace(job);
            }
        });
        shortJobs.serve(Exchange.Reach.OPTIMAL, Exchange.Supply.IDLE_TIME_OR_PACE);
    }

    private void serveByLeavingHoles() {
        shortJobs.serve(Exchange.Reach.OPTIMAL, Exchange.Supply.ANYTHING);
    }

    /** Fills holes that no path ends in, with jobs from clusters of lower core price. They must make up for it elsewhere. */
    private boolean stepDownIntoHoles() {
        boolean stepped = false;
        for (int interval = 0; interval < workload.intervals(); interval++) {
            for (int cluster = 0; cluster < speeds.clusters(); cluster++) {
                if (placement.free(interval, cluster) >= leastPiece && optimality.corePrice(interval, cluster) > 0) {
                    stepped |= stepDown(interval, cluster);
                }
            }
        }
        return stepped;
    }

    private boolean stepDown(int interval, int cluster) {
        List<Share> shares = new ArrayList<>(placement.in(interval));
        shares.sort(Comparator.comparingDouble(
                share -> balance.surplus(share.job) > 1 ? 0 : 1.0 / (1 + workload.window(share.job))));
        boolean stepped = false;
        for (Share share : shares) {
            long ticks = Math.min(share.ticks, placement.free(interval, cluster));
            if (ticks > 0
                    && optimality.corePrice(interval, share.cluster)
                            < optimality.corePrice(interval, cluster) * (1 - 1e-6)
                    && optimality.allows(share.job, interval, cluster)) {
                placement.add(share.job, interval, share.cluster, -ticks);
                placement.add(share.job, interval, cluster, ticks);
                stepped = true;
            }
        }
        return stepped;
    }

    /** Notes how a search that failed reached each interval and cluster, from 0 to 2. */
    private void noteCut(int[] cut, IntBinaryOperator reached) {
        for (int interval = 0; interval < cut.length; interval++) {
            cut[interval] = 0;
            for (int cluster = 0; cluster < speeds.clusters(); cluster++) {
                cut[interval] = 3 * cut[interval] + reached.applyAsInt(interval, cluster);
            }
        }
    }

    /** A key that differs between intervals on different sides of the cuts that stopped the repairs. */
    public int marks(int interval) {
        return (starved[interval] * 7919 + congested[interval]) & Integer.MAX_VALUE;
    }

    /** An estimate of the energy by which completing the placement would miss the allocation's. */
    public double waste() {
        return waste;
    }

    private double estimateWaste() {
        double[] pauses = PauseRemoval.run(placement, optimality, false);
        for (int interval = 0; interval < workload.intervals(); interval++) {
            wasteIn[interval] = pauses[interval];
            for (int cluster = 0; cluster < speeds.clusters(); cluster++) {
                wasteIn[interval] += optimality.corePrice(interval, cluster) * placement.free(interval, cluster);
            }
        }
        double sum = Arrays.stream(wasteIn).sum();
        for (int job = 0; job < workload.jobs(); job++) {
            double amiss = Math.abs(balance.surplus(job));
            if (amiss > 1 || balance.isShort(job)) {
                sum += amiss * speeds.typicalPower();
                for (int step = 0; amiss > leastPiece && step < workload.span(job); step++) {
                    int interval = workload.interval(job, step);
                    wasteIn[interval] +=
                            amiss * speeds.typicalPower() * workload.length(interval) / workload.window(job);
                }
            }
        }
        return sum;
    }

    /** The part of that estimate that falls in the interval. */
    public double waste(int interval) {
        return wasteIn[interval];
    }

    public Completion completion() {
        return new Completion(placement, balance, exchange, shortJobs, budget);
    }

    public Placement placement() {
        return placement;
    }

    /** The jobs that were left short, for a higher clock to make up for. */
    public Set<Integer> excused() {
        return balance.excused();
    }

    /** The work that the placement does for the job. */
    public Rational need(int job) {
        return balance.exactNeed(job);
    }
}
