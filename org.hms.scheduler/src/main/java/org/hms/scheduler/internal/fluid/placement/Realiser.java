package org.hms.scheduler.internal.fluid.placement;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Clocks;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.relaxation.Allocation;
import org.hms.scheduler.model.Rational;

/** One attempt to realise an allocation in whole ticks: a sweep, repairs that cost no energy, then repairs that do. */
public final class Realiser {

    /** Of a typical interval. Smaller pieces add slices and save no energy to speak of. */
    private static final double LEAST_PIECE = 2e-4;

    /** Fewer ticks than this may not pay for one tick of a faster cluster, which blocks a path. */
    private static final long LEAST_PIECE_TICKS = 4;

    /** A share this close to a whole tick is rounded up, since the solver's noise may be all it lacks. */
    private static final double NEARLY_A_TICK = 0.2;

    /** Later rounds seldom gain as much as finer groups do. */
    private static final int REPAIR_ROUNDS = 6;

    /** A job that has moved this often is moving ever less, and moves the rest at once. */
    private static final int TURNS_BEFORE_LEAVING = 3;

    /** A job of more intervals than this has room elsewhere, and too much to lose. */
    private static final int SHORT_SPAN = 16;

    /** Paths that add no piece are followed while a phase brings this part of what lacks. */
    private static final double HELD_PROGRESS = 0.05;

    /** Other paths are followed while a phase brings this part, unless no wider search is to come. */
    private static final double PROGRESS = 0.03;

    /** A search is not repeated while the lack is within this part of what it left. */
    private static final double SAME_LACK = 0.01;

    /** Whole ticks waste less work than so many for each job and cluster, so a larger lack has another cause. */
    private static final double MOST_ROUNDED = 4;

    /** Moving this part of all work changes the energy by far less than the accepted gap. */
    private static final double NEGLIGIBLE = 1e-6;

    /** Each round asks for a little more work; what these do not mend is a real lack. */
    private static final int EXACT_ROUNDS = 3;

    private final Placement placement;
    private final Workload workload;
    private final Speeds speeds;
    private final WorkBalance balance;
    private final OptimalityRules optimality;
    private final Exchange exchange;
    private final Budget budget;
    private final int[] starved;
    private final int[] congested;
    private final double[] wasteIn;
    /** By supply, the work that was still lacking after the last search for optimal places. */
    private final double[] leftLacking = new double[Exchange.Supply.values().length];
    /** Amounts under this are not worth a slice of their own. */
    private final long leastPiece;

    private int[] stuck = new int[0];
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
        long typical = workload.horizon() / Math.max(workload.jobs(), workload.intervals());
        leastPiece = Math.max(
                Math.min(LEAST_PIECE_TICKS, 1 + typical / (2 * LEAST_PIECE_TICKS)), (long) (LEAST_PIECE * typical));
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
                balance.release(job, this::isOptional);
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
            serveShortJobs(Exchange.Reach.HELD, Exchange.Supply.HOLES, 1);
            serveShortJobs(Exchange.Reach.OPTIMAL, Exchange.Supply.HOLES, leastPiece);
        }
        serveWithoutLoss();
        for (int round = 0; round < REPAIR_ROUNDS && !budget.isSpent(); round++) {
            budget.progress("Repairing the placement", (round + 1.0) / (REPAIR_ROUNDS + 1));
            serveByLeavingHoles();
            releaseSurplus(interval -> false);

            fillHoles(Exchange.Reach.HELD, leastPiece);

            fillHoles(Exchange.Reach.OPTIMAL, leastPiece);
            noteCut(starved);
            boolean stepped = stepDownIntoHoles();
            serveShortJobs(Exchange.Reach.OPTIMAL, Exchange.Supply.HOLES, leastPiece);
            serveWithoutLoss();
            if (!stepped) {
                break;
            }
        }
        assess();
    }

    private void assess() {
        serveByLeavingHoles();
        serveShortJobs(Exchange.Reach.OPTIMAL, Exchange.Supply.ANYTHING, 1);
        // Crumbs of a few ticks, which rounding keeps from flowing, would let the search leak past the cut.
        exchange.survey(
                new Exchange.Rules(Exchange.Reach.OPTIMAL, Exchange.Supply.ANYTHING, leastPiece, 0, 0),
                job -> -balance.surplus(job) > leastPiece ? -balance.surplus(job) : 0);
        noteCut(congested);
        releaseSurplus(interval -> false);
        waste = estimateWaste();
    }

    private void forEachJob(IntConsumer action) {
        IntStream.range(0, workload.jobs()).forEach(action);
    }

    private void serveShortJobs(Exchange.Reach reach, Exchange.Supply supply, long leastTicks) {
        double lacking = lacking();
        boolean wide = reach == Exchange.Reach.OPTIMAL && leastTicks > LEAST_PIECE_TICKS;
        if (lacking == 0 || wide && Math.abs(lacking - leftLacking[supply.ordinal()]) < SAME_LACK * lacking) {
            return;
        }
        // Paths that add no piece are worth following only while they bring much.
        boolean much = reach == Exchange.Reach.HELD && lacking > leastPiece * workload.jobs();
        double leastPart = much ? HELD_PROGRESS : supply == Exchange.Supply.ANYTHING ? 0 : PROGRESS;
        exchange.run(
                new Exchange.Rules(reach, supply, leastTicks, 0, leastPart), job -> -balance.surplus(job), job -> {});
        if (wide) {
            leftLacking[supply.ordinal()] = lacking();
        }
    }

    private double lacking() {
        double work = 0;
        for (int job = 0; job < workload.jobs(); job++) {
            double surplus = balance.surplus(job);
            work -= surplus < 0 ? surplus : 0;
        }
        return work;
    }

    private void serveWithoutLoss() {
        serve(Exchange.Reach.OPTIMAL, Exchange.Supply.IDLE_TIME);
        forEachJob(job -> {
            if (balance.isShort(job)) {
                balance.fitPace(job);
            }
        });
        serve(Exchange.Reach.OPTIMAL, Exchange.Supply.IDLE_TIME_OR_PACE);
    }

    private void serveByLeavingHoles() {
        serve(Exchange.Reach.OPTIMAL, Exchange.Supply.ANYTHING);
    }

    /** Serves short jobs without new pieces where it can, and never with a tiny new one. */
    private void serve(Exchange.Reach reach, Exchange.Supply supply) {
        serveShortJobs(Exchange.Reach.HELD, supply, 1);
        serveShortJobs(reach, supply, leastPiece);
        serveShortJobs(Exchange.Reach.HELD, supply, 1);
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

    private boolean isOptional(Share share) {
        return optimality.corePrice(share.interval, share.cluster) == 0 && optimality.mayPause(share);
    }

    /** Moves work into idle time of clusters that should be full, from clusters that need not be and from pace. */
    private void fillHoles(Exchange.Reach reach, long leastTicks) {
        int[] turns = new int[workload.jobs()];
        exchange.run(
                new Exchange.Rules(
                        reach,
                        Exchange.Supply.HOLES,
                        leastTicks,
                        (reach == Exchange.Reach.HELD ? 20 : 1) * NEGLIGIBLE * allWork,
                        0),
                job -> budget.isSpent() ? 0 : movableWork(job),
                job -> {
                    balance.release(job, this::isOptional);
                    if (++turns[job] == TURNS_BEFORE_LEAVING) {
                        leaveOptional(job);
                    }
                    if (balance.surplus(job) > 1) {
                        balance.fitPace(job);
                    }
                });
    }

    /** A job that must free each tick before it can take a slower one would move ever less, so it frees them at once. */
    private void leaveOptional(int job) {
        for (Share share : List.copyOf(placement.of(job))) {
            if (isOptional(share) && workload.span(job) <= SHORT_SPAN) {
                placement.add(job, share.interval, share.cluster, -share.ticks);
            }
        }
    }

    private double movableWork(int job) {
        double work = -balance.surplus(job, 0);
        ShareList shares = placement.of(job);
        for (int index = 0; index < shares.size(); index++) {
            Share share = shares.get(index);
            work += isOptional(share) ? share.ticks * balance.speed(job, share.interval, share.cluster, 0) : 0;
        }
        return work > 1 ? work : 0;
    }

    /** Notes which places the last search reached; they are one side of the cut that stopped it. */
    private void noteCut(int[] cut) {
        for (int interval = 0; interval < cut.length; interval++) {
            cut[interval] = 0;
            for (int cluster = 0; cluster < speeds.clusters(); cluster++) {
                cut[interval] = 3 * cut[interval] + exchange.reach(interval, cluster);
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

    /**
     * Gives every job all its work, at whatever energy.
     *
     * @param toTheTick whether to search for the last fractions of a tick, as a full platform needs
     * @return whether it succeeded, which is checked exactly
     */
    public boolean complete(boolean toTheTick) {
        for (int round = 0; round < EXACT_ROUNDS; round++) {
            boostShortJobs();
            int[] failing = failingJobs();
            if (failing.length == 0) {
                return true;
            }
            if (Arrays.stream(failing).anyMatch(balance::isShort)) {
                break;
            }
            Arrays.stream(failing).forEach(balance::insist);
        }
        if (!toTheTick || lacking() > MOST_ROUNDED * speeds.clusters() * workload.jobs()) {
            return false;
        }
        stuck = IntStream.range(0, workload.jobs()).filter(exchange::reached).toArray();
        WasteRemoval removal = new WasteRemoval(placement, balance, stuck, budget);
        for (int round = 0; round < removal.rounds() && failingJobs().length > 0; round++) {
            removal.run(round);
            serveShortJobs(Exchange.Reach.ANYWHERE, Exchange.Supply.ANYTHING, 1);
        }
        return failingJobs().length == 0;
    }

    /** After a failure to complete, the jobs that compete for what is lacking. */
    public IntStream stuckJobs() {
        return Arrays.stream(stuck);
    }

    private boolean isAnyShort() {
        return IntStream.range(0, workload.jobs()).anyMatch(balance::isShort);
    }

    private void boostShortJobs() {
        forEachJob(job -> {
            if (balance.isShort(job)) {
                balance.boost(job);
            }
        });
        if (isAnyShort()) {
            serveAnywhere();
        }
        for (int round = 0; round < EXACT_ROUNDS && isAnyShort(); round++) {
            for (int job : IntStream.range(0, workload.jobs())
                    .filter(exchange::reached)
                    .toArray()) {
                if (round == 0) {
                    balance.boost(job);
                } else {
                    balance.rush(job);
                }
            }
            serveAnywhere();
        }
    }

    private void serveAnywhere() {
        serve(Exchange.Reach.ANYWHERE, Exchange.Supply.ANYTHING);
        serveShortJobs(Exchange.Reach.ANYWHERE, Exchange.Supply.ANYTHING, 1);
    }

    /** The jobs that lack work at any frequency. Only the close cases need exact arithmetic. */
    private int[] failingJobs() {
        return IntStream.range(0, workload.jobs())
                .filter(job -> balance.topSurplus(job) < 100 * balance.noise(job)
                        && placement.mostWork(job).isLessThan(balance.exactNeed(job)))
                .toArray();
    }

    public Placement placement() {
        return placement;
    }

    /** The work that the placement does for the job. */
    public Rational need(int job) {
        return balance.exactNeed(job);
    }
}
