package org.hms.scheduler.internal.fluid.placement;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Workload;

/**
 * The last step of a placement. Jobs that are still short run faster or anywhere, then whole ticks are traded until none is
 * wasted, and at last the slivers go. Only exact arithmetic says that every job has its work.
 */
public final class Completion {
    /** Whole ticks waste less work than so many for each job and cluster, so a larger lack has another cause. */
    private static final double MOST_ROUNDED = 4;

    /** Each round asks for a little more work; what these do not mend is a real lack. */
    private static final int EXACT_ROUNDS = 3;

    /** Each costs a pass over the table, and two changes of a clock. */
    private static final int MOST_EXCUSED = 50;

    private final Placement placement;
    private final Workload workload;
    private final WorkBalance balance;
    private final Exchange exchange;
    private final ShortJobs shortJobs;
    private final Budget budget;
    private int[] stuck = new int[0];

    Completion(Placement placement, WorkBalance balance, Exchange exchange, ShortJobs shortJobs, Budget budget) {
        this.placement = placement;
        this.balance = balance;
        this.exchange = exchange;
        this.shortJobs = shortJobs;
        this.budget = budget;
        workload = placement.workload();
    }

    /**
     * Gives every job all its work, at whatever energy.
     *
     * @param toTheTick whether to search for the last fractions of a tick, as a full platform needs, and to remove slivers
     * @param mayExcuse whether a few jobs may stay short where a shared clock could still be raised for them
     * @return whether it succeeded, which is checked exactly
     */
    public boolean run(boolean toTheTick, boolean mayExcuse) {
        boolean complete = complete() || (mayExcuse && excuse()) || (toTheTick && removeWaste());
        if (complete && toTheTick && shortJobs.hasFineTicks()) {
            removeSlivers();
        }
        return complete;
    }

    /** A platform that is exactly full may need them, and then gets them back. */
    private void removeSlivers() {
        Placement complete = new Placement(workload, placement.speeds(), placement.clocks());
        complete.copy(placement);
        if (Slivers.remove(placement, balance, shortJobs.leastPiece)) {
            shortJobs.search(Exchange.Reach.HELD, Exchange.Supply.NO_SLIVER, 1);
            if (!complete()) {
                placement.copy(complete);
            }
        }
    }

    private boolean complete() {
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
        return false;
    }

    private boolean excuse() {
        int[] failing = failingJobs();
        boolean few = failing.length <= MOST_EXCUSED && Arrays.stream(failing).allMatch(this::couldRunFaster);
        if (few) {
            Arrays.stream(failing).forEach(balance::excuse);
        }
        return few;
    }

    private boolean couldRunFaster(int job) {
        boolean belowTop = false;
        for (Share share : placement.of(job)) {
            belowTop |= placement.isClocked(share.cluster)
                    && placement.clocks().level(share.interval, share.cluster)
                            < placement.speeds().ladder(share.cluster).top();
        }
        return belowTop && workload.backlog(job) == 0;
    }

    private boolean removeWaste() {
        if (shortJobs.lacking() > MOST_ROUNDED * placement.speeds().clusters() * workload.jobs()) {
            return false;
        }
        stuck = IntStream.range(0, workload.jobs()).filter(exchange::reached).toArray();
        WasteRemoval removal = new WasteRemoval(placement, balance, stuck, budget);
        for (int round = 0; round < removal.rounds() && failingJobs().length > 0; round++) {
            removal.run(round);
            shortJobs.search(Exchange.Reach.ANYWHERE, Exchange.Supply.ANYTHING, 1);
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
        IntStream.range(0, workload.jobs()).forEach(job -> {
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
        shortJobs.serve(Exchange.Reach.ANYWHERE, Exchange.Supply.ANYTHING);
        shortJobs.search(Exchange.Reach.ANYWHERE, Exchange.Supply.ANYTHING, 1);
    }

    /** The jobs that lack work at any frequency. Only the close cases need exact arithmetic. */
    private int[] failingJobs() {
        return IntStream.range(0, workload.jobs())
                .filter(job -> balance.topSurplus(job) < 100 * balance.noise(job)
                        && placement.mostWork(job).isLessThan(balance.exactNeed(job)))
                .toArray();
    }
}
