package org.hms.scheduler.internal.instance;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/** What each task's own power multiplies a cluster's power above idle by. It goes by names, so it serves variants too. */
public final class PowerFactors {
    /** No task has a power of its own. */
    public static final PowerFactors NONE = new PowerFactors(Map.of());

    /** The solvers divide by a factor, so one of 0 counts as this. The verifier counts the true one. */
    private static final double LEAST = 1e-6;

    private final Map<List<String>, Double> factors;

    private PowerFactors(Map<List<String>, Double> factors) {
        this.factors = factors;
    }

    public static PowerFactors of(Specification specification) {
        Map<List<String>, Double> factors = new HashMap<>();
        for (Task task : specification.system().tasks()) {
            for (Cluster cluster : specification.system().platform().clusters()) {
                double factor = specification.powerFactor(task.name(), cluster);
                if (factor != 1) {
                    factors.put(List.of(task.name(), cluster.name()), Math.max(LEAST, factor));
                }
            }
        }
        return new PowerFactors(factors);
    }

    /** The factors of tasks that stand in for others. Takes each one's name with the name of the original. */
    public PowerFactors renamed(Map<String, String> originals) {
        Map<List<String>, Double> renamed = new HashMap<>();
        factors.forEach((place, factor) -> originals.forEach((name, original) -> {
            if (original.equals(place.get(0))) {
                renamed.put(List.of(name, place.get(1)), factor);
            }
        }));
        return new PowerFactors(renamed);
    }

    public boolean isUniform() {
        return factors.isEmpty();
    }

    public double of(String task, String cluster) {
        return factors.isEmpty() ? 1 : factors.getOrDefault(List.of(task, cluster), 1.0);
    }
}
