package org.hms.scheduler.internal.relaxation;

import java.util.Arrays;
import org.hms.scheduler.internal.instance.Workload;

/**
 * A price for each job's work, with the solver's own estimate of the bound that they give. The estimate steers the
 * search. The bound that a table states is what the verifier makes of the prices.
 *
 * @param estimate above idle, in watts times time units
 * @param byJob by job of the workload, in watts at speed 1
 */
public record Prices(double estimate, Workload workload, double[] byJob) {
    /** Prices of 0, which bound the energy by that of a platform at rest. */
    public static Prices none(Workload workload) {
        return new Prices(0, workload, new double[workload.jobs()]);
    }

    /** These, or the relaxation's if their estimate is higher. */
    public Prices orBetter(double otherEstimate, Relaxation relaxation) {
        if (otherEstimate <= estimate) {
            return this;
        }
        Bundles bundles = relaxation.bundles();
        double[] prices = new double[bundles.workload().jobs()];
        Arrays.setAll(prices, job -> relaxation.price(bundles.of(job)));
        return new Prices(otherEstimate, bundles.workload(), prices);
    }

    public Prices orBetter(Prices other) {
        return other.estimate > estimate ? other : this;
    }

    /**
     * The prices of a task's jobs. Where a deadline exceeds the period, a job can do its work in any stretch of its
     * window, so its price is the lowest of theirs.
     */
    public double[] ofTask(int task) {
        int first = workload.firstJob(task);
        int stretches = workload.firstJob(task + 1) - first;
        int perJob = stretches > 1 && !workload.bringsWork(first + 1) ? 2 : 1;
        int reach = Math.min(stretches, workload.backlog(first) * perJob + 1);
        double[] prices = new double[stretches / perJob];
        for (int job = 0; job < prices.length; job++) {
            prices[job] = Double.POSITIVE_INFINITY;
            for (int step = 0; step < reach; step++) {
                prices[job] = Math.min(prices[job], byJob[first + (job * perJob + step) % stretches]);
            }
        }
        return prices;
    }
}
