package org.hms.scheduler.internal.fluid.placement;

import org.hms.scheduler.internal.instance.Workload;

/** Has {@link Exchange} serve the jobs that lack work, for as long as that is worth its time and its pieces. */
final class ShortJobs {
    /** Of a typical interval. Smaller pieces add slices and save no energy to speak of. */
    private static final double LEAST_PIECE = 2e-4;

    /** Fewer ticks than this may not pay for one tick of a faster cluster, which blocks a path. */
    private static final long FEW_TICKS = 4;

    /** Paths that add no piece are followed while a phase brings this part of what lacks. */
    private static final double HELD_PROGRESS = 0.05;

    /** Other paths are followed while a phase brings this part, unless no wider search is to come. */
    private static final double PROGRESS = 0.03;

    /** A search is not repeated while the lack is within this part of what it left. */
    private static final double SAME_LACK = 0.01;

    /** Amounts under this are not worth a slice of their own. */
    final long leastPiece;

    private final Workload workload;
    private final WorkBalance balance;
    private final Exchange exchange;
    /** By supply, the work that was still lacking after the last search for optimal places. */
    private final double[] leftLacking = new double[Exchange.Supply.values().length];

    ShortJobs(Workload workload, WorkBalance balance, Exchange exchange) {
        this.workload = workload;
        this.balance = balance;
        this.exchange = exchange;
        long typical = workload.horizon() / Math.max(workload.jobs(), workload.intervals());
        leastPiece = Math.max(Math.min(FEW_TICKS, 1 + typical / (2 * FEW_TICKS)), (long) (LEAST_PIECE * typical));
    }

    /** Whether a few ticks are next to nothing. */
    boolean hasFineTicks() {
        return leastPiece > FEW_TICKS;
    }

    void search(Exchange.Reach reach, Exchange.Supply supply, long leastTicks) {
        double lacking = lacking();
        boolean wide = reach == Exchange.Reach.OPTIMAL && leastTicks > FEW_TICKS;
        if (lacking == 0 || wide && Math.abs(lacking - leftLacking[supply.ordinal()]) < SAME_LACK * lacking) {
            return;
        }
        // Paths that add no piece are worth following only while they bring much.
        boolean much = reach == Exchange.Reach.HELD && lacking > leastPiece * workload.jobs();
        // On a coarse tick, rounding lets paths bring crumbs for hundreds of phases.
        boolean toTheEnd = (supply == Exchange.Supply.ANYTHING || supply == Exchange.Supply.NO_SLIVER)
                && (hasFineTicks() || reach == Exchange.Reach.ANYWHERE);
        double leastPart = much ? HELD_PROGRESS : toTheEnd ? 0 : PROGRESS;
        exchange.run(new Exchange.Rules(reach, supply, leastTicks, leastPart), job -> -balance.surplus(job));
        if (wide) {
            leftLacking[supply.ordinal()] = lacking();
        }
    }

    double lacking() {
        double work = 0;
        for (int job = 0; job < workload.jobs(); job++) {
            double surplus = balance.surplus(job);
            work -= surplus < 0 ? surplus : 0;
        }
        return work;
    }

    /** Serves short jobs without new pieces where it can, and never with a tiny new one. */
    void serve(Exchange.Reach reach, Exchange.Supply supply) {
        search(Exchange.Reach.HELD, supply, 1);
        search(reach, supply, leastPiece);
        search(Exchange.Reach.HELD, supply, 1);
    }
}
