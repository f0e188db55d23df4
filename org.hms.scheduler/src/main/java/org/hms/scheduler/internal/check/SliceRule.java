package org.hms.scheduler.internal.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.jspecify.annotations.Nullable;

/** Rules 1, but for windows, and 16: a slice lies in the horizon, on a core and at a frequency that its task may use. */
final class SliceRule {
    private SliceRule() {}

    /** The slices that keep the rule, in order of start. */
    static List<Placed> check(Specification system, Schedule schedule, Findings findings) {
        List<Cluster> clusters = system.platform().clusters();
        Map<String, Integer> clusterIndex = new HashMap<>();
        clusters.forEach(cluster -> clusterIndex.put(cluster.name(), clusterIndex.size()));
        Map<String, Integer> taskIndex = new HashMap<>();
        system.tasks().forEach(task -> taskIndex.put(task.name(), taskIndex.size()));
        List<Placed> placed = new ArrayList<>(schedule.slices().size());
        for (Slice slice : schedule.slices()) {
            int cluster = clusterIndex.getOrDefault(slice.cluster(), -1);
            int task = taskIndex.getOrDefault(slice.task(), -1);
            String fault = cluster < 0 || task < 0
                    ? "names a " + (cluster < 0 ? "cluster" : "task") + " that the system does not have"
                    : fault(system, slice, clusters.get(cluster), system.tasks().get(task), schedule.horizonTicks());
            if (fault != null) {
                findings.violation("The slice of " + Placed.describe(slice) + " " + fault + ".");
            } else {
                placed.add(new Placed(slice, cluster, task));
            }
        }
        placed.sort((first, second) -> Long.compare(first.slice.start(), second.slice.start()));
        return placed;
    }

    private static @Nullable String fault(Specification system, Slice slice, Cluster cluster, Task task, long horizon) {
        if (slice.core() < 0 || slice.core() >= cluster.cores()) {
            return "names a core that the cluster does not have";
        }
        if (slice.start() < 0 || slice.start() >= slice.end() || slice.end() > horizon) {
            return "is empty or lies outside the horizon";
        }
        if (!task.mayRunOn(cluster)) {
            return "is on the wrong cluster: the task runs only on " + task.onlyOn();
        }
        if (!system.allows(task.name(), slice.frequency())) {
            return "runs at " + Quantities.frequency(slice.frequency()) + ", which is not what the task needs";
        }
        return cluster.offers(slice.frequency())
                ? null
                : "uses " + slice.frequency() + " Hz, a frequency that the cluster does not have";
    }
}
