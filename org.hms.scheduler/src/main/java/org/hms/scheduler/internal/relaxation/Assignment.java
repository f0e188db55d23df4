package org.hms.scheduler.internal.relaxation;

import java.util.Arrays;

/** The most that cores can earn from jobs, each job on at most one core, by successive best augmenting paths. */
final class Assignment {
    private static final int NONE = -1;
    private static final double NOISE = 1e-13;

    private final double[][] worth;
    private final int[] clusterOf;
    private final int[] free;
    /** By cluster: what one more core would earn, and the job that it would take. */
    private final double[] corePrice;

    private final int[] taken;

    private Assignment(double[][] worth, int[] cores) {
        this.worth = worth;
        clusterOf = new int[worth.length];
        Arrays.fill(clusterOf, NONE);
        free = cores.clone();
        corePrice = new double[cores.length];
        taken = new int[cores.length];
    }

    /** Takes each job's worth on each cluster. The result is the dual value, so it is an upper bound in any case. */
    static double best(double[][] worth, int[] cores) {
        Assignment assignment = new Assignment(worth, cores);
        boolean improved = true;
        for (int step = 0; improved && step <= worth.length; step++) {
            assignment.findCorePrices();
            improved = assignment.fillBestCore();
        }
        double sum = 0;
        for (int cluster = 0; cluster < cores.length; cluster++) {
            sum += cores[cluster] * assignment.corePrice[cluster];
        }
        for (double[] job : worth) {
            double profit = 0;
            for (int cluster = 0; cluster < cores.length; cluster++) {
                profit = Math.max(profit, job[cluster] - assignment.corePrice[cluster]);
            }
            sum += profit;
        }
        return sum;
    }

    /** Bellman and Ford: a core may take a waiting job, or one whose own core then takes another or idles. */
    private void findCorePrices() {
        Arrays.fill(corePrice, 0);
        Arrays.fill(taken, NONE);
        boolean changed = true;
        for (int round = 0; changed && round <= corePrice.length; round++) {
            changed = false;
            for (int job = 0; job < worth.length; job++) {
                double given = clusterOf[job] == NONE ? 0 : worth[job][clusterOf[job]] - corePrice[clusterOf[job]];
                for (int cluster = 0; cluster < corePrice.length; cluster++) {
                    double gain = worth[job][cluster] - given;
                    if (cluster != clusterOf[job]
                            && gain > corePrice[cluster] + NOISE * Math.abs(worth[job][cluster])) {
                        corePrice[cluster] = gain;
                        taken[cluster] = job;
                        changed = true;
                    }
                }
            }
        }
    }

    private boolean fillBestCore() {
        int cluster = NONE;
        for (int each = 0; each < corePrice.length; each++) {
            cluster = free[each] > 0 && taken[each] != NONE && (cluster == NONE || corePrice[each] > corePrice[cluster])
                    ? each
                    : cluster;
        }
        boolean found = cluster != NONE;
        for (int step = 0; cluster != NONE && taken[cluster] != NONE && step < corePrice.length; step++) {
            int job = taken[cluster];
            int left = clusterOf[job];
            clusterOf[job] = cluster;
            free[cluster]--;
            if (left != NONE) {
                free[left]++;
            }
            cluster = left;
        }
        return found;
    }
}
