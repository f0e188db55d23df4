package org.hms.scheduler.internal.fluid.planning;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Clocks;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.relaxation.Grouping;

/** Phases in time: the grid cut at their ends, and the clocks' levels in each interval. */
public final class Timeline {
    private final Grouping pools;
    private final Workload workload;
    private final Clocks clocks;

    /** Takes the groups to start planning from, and the phases by the tick at which they start. */
    public Timeline(Grouping pools, NavigableMap<Long, List<Integer>> starts) {
        this.pools = pools;
        workload = pools.workload()
                .cutAt(starts.keySet().stream().mapToLong(Long::longValue).toArray());
        Map<List<Integer>, Integer> numbers = new LinkedHashMap<>();
        int[] phaseOf = new int[workload.intervals()];
        for (int interval = 0; interval < phaseOf.length; interval++) {
            phaseOf[interval] = numbers.computeIfAbsent(
                    starts.floorEntry(workload.point(interval)).getValue(), phase -> numbers.size());
        }
        clocks = new Clocks(
                numbers.keySet().stream()
                        .map(phase -> phase.stream().mapToInt(Integer::intValue).toArray())
                        .toList(),
                phaseOf);
    }

    public Plan plan(Speeds speeds, Accuracy accuracy, Goal goal, Budget budget) {
        Grouping first =
                new Grouping(workload, interval -> pools.of(pools.workload().intervalAt(workload.point(interval))));
        return new Planner(workload, speeds, clocks, accuracy, budget).plan(first.splitBy(clocks::phaseNumber), goal);
    }
}
