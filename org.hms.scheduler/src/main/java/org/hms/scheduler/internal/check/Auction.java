package org.hms.scheduler.internal.check;

import java.util.Arrays;

/**
 * An upper bound on what cores earn in a second from jobs, each job on at most one core and each core with one job.
 *
 * <p>For any prices {@code r >= 0} of the clusters' cores, the earnings are at most the cores times their prices, plus
 * what each job earns beyond the price of its best cluster. That is weak duality, so the sum is a bound whatever the
 * prices are. They come from filling one core at a time along the best augmenting path, as in the Hungarian method,
 * which takes O(cores * jobs * clusters^2).
 */
public final class Auction {
    private static final int NONE = -1;

    /** Gains under this part of a worth are rounding noise, and following them could go round in circles. */
    private static final double NOISE = 1e-13;

    private final int clusters;
    private final double[] price;
    private final int[] wanted;
    private final int[] free;
    private int[] place = new int[0];

    public Auction(int clusters) {
        this.clusters = clusters;
        price = new double[clusters];
        wanted = new int[clusters];
        free = new int[clusters];
    }

    /** Takes the jobs' worths by cluster and job. */
    public double earnings(double[][] worth, int jobs, int[] cores) {
        place = place.length < jobs ? new int[jobs] : place;
        Arrays.fill(place, NONE);
        System.arraycopy(cores, 0, free, 0, clusters);
        for (int placed = 0; ; placed++) {
            findPrices(worth, jobs);
            if (placed > jobs || !fillDearestCore()) {
                break;
            }
        }
        double sum = 0;
        for (int cluster = 0; cluster < clusters; cluster++) {
            sum = Outward.sumUp(sum, Outward.productUp(cores[cluster], price[cluster]));
        }
        for (int job = 0; job < jobs; job++) {
            double surplus = 0;
            for (int cluster = 0; cluster < clusters; cluster++) {
                double here = worth[cluster][job] - price[cluster];
                surplus = here > surplus ? here : surplus;
            }
            sum = surplus > 0 ? Outward.sumUp(sum, Math.nextUp(surplus)) : sum;
        }
        return sum;
    }

    /** The cluster that a job last got, or -1. */
    int place(int job) {
        return place[job];
    }

    /** A cluster's price is the most that one more core there would add. */
    private void findPrices(double[][] worth, int jobs) {
        Arrays.fill(price, 0);
        Arrays.fill(wanted, NONE);
        boolean raised = true;
        for (int pass = 0; raised && pass <= clusters; pass++) {
            raised = false;
            for (int job = 0; job < jobs; job++) {
                int own = place[job];
                double surplus = own == NONE ? 0 : worth[own][job] - price[own];
                for (int cluster = 0; cluster < clusters; cluster++) {
                    double offer = worth[cluster][job];
                    if (cluster != own && offer - surplus > price[cluster] + NOISE * Math.abs(offer)) {
                        price[cluster] = offer - surplus;
                        wanted[cluster] = job;
                        raised = true;
                    }
                }
            }
        }
    }

    private boolean fillDearestCore() {
        int target = NONE;
        for (int cluster = 0; cluster < clusters; cluster++) {
            if (free[cluster] > 0 && wanted[cluster] != NONE && (target == NONE || price[cluster] > price[target])) {
                target = cluster;
            }
        }
        boolean found = target != NONE;
        for (int moves = 0; target != NONE && wanted[target] != NONE && moves < clusters; moves++) {
            int left = place[wanted[target]];
            place[wanted[target]] = target;
            free[target]--;
            if (left != NONE) {
                free[left]++;
            }
            target = left;
        }
        return found;
    }
}
