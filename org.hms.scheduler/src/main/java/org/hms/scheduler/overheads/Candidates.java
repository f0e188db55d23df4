package org.hms.scheduler.overheads;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.TaskSystem;
import org.hms.scheduler.model.Verification;
import org.hms.scheduler.verification.Verifier;
import org.hms.scheduler.workload.Workload;
import org.jspecify.annotations.Nullable;

/** Verifies tables, and keeps the valid one of least energy. */
public final class Candidates {
    private final TaskSystem system;
    private final long horizon;
    private final Map<String, Integer> clusterOrder = new HashMap<>();
    private @Nullable List<Slice> best;
    private double energy = Double.POSITIVE_INFINITY;

    public Candidates(TaskSystem system) {
        this.system = system;
        horizon = Workload.horizonTicks(system);
        system.platform().clusters().forEach(cluster -> clusterOrder.put(cluster.name(), clusterOrder.size()));
    }

    /** Returns the table's energy in joules, or infinity if it is invalid. */
    public double offer(List<Slice> slices) {
        Verification verification =
                Verifier.measure(system, new Schedule(system.name(), "", system.tick(), horizon, 0, 0, slices));
        if (!verification.isValid()) {
            return Double.POSITIVE_INFINITY;
        }
        if (verification.energy() < energy) {
            energy = verification.energy();
            best = slices;
        }
        return verification.energy();
    }

    public double energy() {
        return energy;
    }

    /** In order of cluster, core and start. */
    public Optional<List<Slice>> best() {
        Comparator<Slice> order = Comparator.<Slice>comparingInt(slice -> clusterOrder.getOrDefault(slice.cluster(), 0))
                .thenComparingInt(Slice::core)
                .thenComparingLong(Slice::start);
        return Optional.ofNullable(best)
                .map(slices -> slices.stream().sorted(order).toList());
    }
}
