package org.hms.scheduler.internal.check;

import java.util.Arrays;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * An upper bound on the most that the platform earns in a second from some jobs, over all settings of its shared clocks
 * and with each cluster awake or not.
 *
 * <p>This is a best-first branch and bound. A box gives each shared clock a span of settings. Letting each core pick its
 * own setting in the span, and an undecided cluster be awake for nothing, bounds the box. The best open box bounds them
 * all, so stopping early only weakens the result.
 */
final class Earnings {
    /** A range is split until the best box is within this part of a single setting's earnings. */
    private static final double CLOSE = 1e-6;

    /** Several shared ranges could take millions of boxes to get that close. */
    private static final int MOST_BOXES = 6000;

    private static final byte UNDECIDED = 0;
    private static final byte AWAKE = 1;
    private static final byte ASLEEP = 2;

    private record Box(double[] from, double[] to, byte[] state, double earnings, int number) {}

    interface Winner {
        void won(Bid bid, int cluster, int level);
    }

    private final ClusterOffer[] offers;
    private final Auction auction;
    private final int[] cores;
    private final double[][] worth;
    private Bid[] bids = new Bid[0];
    private int boxes;

    /** Counts a step for each job in each box. */
    long effort;

    private @Nullable Box best;

    Earnings(ClusterOffer[] offers) {
        this.offers = offers;
        auction = new Auction(offers.length);
        cores = Arrays.stream(offers).mapToInt(offer -> offer.cores).toArray();
        worth = new double[offers.length][0];
    }

    double most(Bid[] jobs) {
        return search(jobs, -1, AWAKE, 0);
    }

    /** The same while one cluster is awake and at a level. */
    double mostAt(Bid[] jobs, int cluster, int level) {
        return search(jobs, cluster, AWAKE, level);
    }

    /** The same with no core of one cluster busy. */
    double mostWithout(Bid[] jobs, int cluster) {
        return search(jobs, cluster, ASLEEP, 0);
    }

    private double search(Bid[] jobs, int fixed, byte fixedState, int fixedLevel) {
        best = null;
        if (jobs.length == 0) {
            return 0;
        }
        bids = jobs;
        boxes = 0;
        double[] from = new double[offers.length];
        double[] to = new double[offers.length];
        byte[] state = new byte[offers.length];
        for (int cluster = 0; cluster < offers.length; cluster++) {
            worth[cluster] = new double[jobs.length];
            from[cluster] = cluster == fixed ? fixedLevel : offers[cluster].lowest;
            to[cluster] = cluster == fixed ? fixedLevel : offers[cluster].highest;
            state[cluster] = cluster == fixed ? fixedState : offers[cluster].awakeCost > 0 ? UNDECIDED : AWAKE;
        }
        PriorityQueue<Box> open = new PriorityQueue<>((first, second) -> first.earnings != second.earnings
                ? Double.compare(second.earnings, first.earnings)
                : Integer.compare(second.number, first.number));
        Box box = box(from, to, state);
        double reached = Double.NEGATIVE_INFINITY;
        while (boxes < MOST_BOXES) {
            int cluster = undecided(box);
            if (cluster >= 0) {
                open.add(withState(box, cluster, ASLEEP));
                open.add(withState(box, cluster, AWAKE));
            } else {
                cluster = mostDisputed(box);
                reached = cluster >= 0 && offers[cluster].isRange ? Math.max(reached, atOneSetting(box)) : reached;
                if (cluster < 0 || box.earnings - reached <= CLOSE * Math.abs(box.earnings)) {
                    break;
                }
                split(box, cluster, open);
            }
            box = open.remove();
        }
        best = box;
        return box.earnings;
    }

    /** Names the jobs that get a core in the assignment that was last found, on clusters with levels. */
    void forEachWinner(Winner winner) {
        Box box = best;
        if (box != null) {
            box(box.from, box.to, box.state);
            for (int job = 0; job < bids.length; job++) {
                int cluster = auction.place(job);
                if (cluster >= 0) {
                    winner.won(bids[job], cluster, (int) within(box, cluster, bids[job]));
                }
            }
        }
    }

    private int undecided(Box box) {
        for (int cluster = 0; cluster < offers.length; cluster++) {
            if (box.state[cluster] == UNDECIDED) {
                return cluster;
            }
        }
        return -1;
    }

    private double within(Box box, int cluster, Bid bid) {
        return bid.bestSetting(cluster, box.from[cluster], box.to[cluster]);
    }

    /** The shared clock on which the jobs lose most by having to agree; -1 if one setting suits all on every clock. */
    private int mostDisputed(Box box) {
        int disputed = -1;
        double most = 0;
        for (int cluster = 0; cluster < offers.length; cluster++) {
            if (offers[cluster].shared && box.state[cluster] == AWAKE && box.from[cluster] < box.to[cluster]) {
                double setting = within(box, cluster, bids[bids.length / 2]);
                double loss = 0;
                for (Bid bid : bids) {
                    loss += bid.worth(cluster, box.from[cluster], box.to[cluster])
                            - bid.worth(cluster, setting, setting);
                }
                disputed = loss > most ? cluster : disputed;
                most = Math.max(most, loss);
            }
        }
        return disputed;
    }

    private double atOneSetting(Box box) {
        double[] from = box.from.clone();
        double[] to = box.to.clone();
        for (int cluster = 0; cluster < offers.length; cluster++) {
            if (offers[cluster].shared) {
                from[cluster] = within(box, cluster, bids[bids.length / 2]);
                to[cluster] = from[cluster];
            }
        }
        return box(from, to, box.state).earnings;
    }

    private void split(Box box, int cluster, PriorityQueue<Box> open) {
        double middle = (box.from[cluster] + box.to[cluster]) / 2;
        double[] lowerEnd = box.to.clone();
        double[] upperStart = box.from.clone();
        lowerEnd[cluster] = offers[cluster].isRange ? middle : Math.floor(middle);
        upperStart[cluster] = offers[cluster].isRange ? middle : Math.floor(middle) + 1;
        open.add(box(box.from, lowerEnd, box.state));
        open.add(box(upperStart, box.to, box.state));
    }

    private Box withState(Box box, int cluster, byte value) {
        byte[] state = box.state.clone();
        state[cluster] = value;
        return box(box.from, box.to, state);
    }

    private Box box(double[] from, double[] to, byte[] state) {
        effort += bids.length;
        double awake = 0;
        for (int cluster = 0; cluster < offers.length; cluster++) {
            for (int job = 0; job < bids.length; job++) {
                worth[cluster][job] =
                        state[cluster] == ASLEEP ? 0 : bids[job].worth(cluster, from[cluster], to[cluster]);
            }
            awake = state[cluster] == AWAKE ? Outward.sumDown(awake, offers[cluster].awakeCost) : awake;
        }
        return new Box(from, to, state, Outward.sumUp(auction.earnings(worth, bids.length, cores), -awake), boxes++);
    }
}
