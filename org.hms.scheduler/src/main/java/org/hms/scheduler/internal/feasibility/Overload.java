package org.hms.scheduler.internal.feasibility;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;

/**
 * Jobs that need more than the cores can give them, or else those that come closest. Work is in seconds at speed 1.
 *
 * @param jobs by task index, how many of its jobs' work the demand counts
 * @param recurring whether the window stands for every stretch of its length, in the long run
 * @param linear whether the capacity stays the same if a wcet changes
 */
record Overload(
        Map<Integer, Rational> jobs,
        Rational from,
        Rational to,
        boolean recurring,
        Rational demand,
        Rational capacity,
        boolean linear) {

    static Rational demand(Specification system, Map<Integer, Rational> jobs) {
        Rational sum = Rational.ZERO;
        for (Map.Entry<Integer, Rational> task : jobs.entrySet()) {
            sum = sum.plus(system.tasks().get(task.getKey()).wcet().times(task.getValue()));
        }
        return sum;
    }

    /** The factor by which these jobs could grow. */
    Rational ratio() {
        return capacity.over(demand);
    }

    boolean isOverloaded() {
        return demand.isMoreThan(capacity);
    }

    /** The tasks' indices, the largest demand first. */
    List<Integer> culprits(Specification system) {
        Map<Integer, Double> share = new HashMap<>();
        jobs.forEach((task, count) -> share.put(
                task, count.toDouble() * system.tasks().get(task).wcet().toDouble()));
        return jobs.keySet().stream()
                .sorted(Comparator.<Integer>comparingDouble(task -> -share.getOrDefault(task, 0.0))
                        .thenComparing(task -> task))
                .toList();
    }
}
