package org.hms.scheduler.internal.fluid.planning;

import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.hms.scheduler.internal.instance.Workload;

/** The lengths of frame in which phases are still worth laying out. Long frames change frequency least. */
final class FrameLengths {

    /** Between the whole horizon and the shortest period. */
    private static final int CYCLES_IN_LONG_FRAME = 10;

    /** This length nearly always works once the groups are fine enough. */
    private static final int TRIES_OF_ONE_CYCLE = 5;

    /** Each try takes seconds, and success about halves the table. */
    private static final int TRIES_OF_LONG_FRAME = 3;

    /** By length. Each interval on its own, which is a length of 0, is always open. */
    private final NavigableMap<Long, Integer> triesLeft = new TreeMap<>(Comparator.reverseOrder());

    private final long horizon;

    FrameLengths(Workload workload, Accuracy accuracy) {
        horizon = workload.horizon();
        if (accuracy == Accuracy.COMPACT) {
            long cycle = SharedClockPlanner.shortestCycle(workload);
            triesLeft.put(workload.horizon(), 1);
            triesLeft.put(Math.min(workload.horizon(), CYCLES_IN_LONG_FRAME * cycle), TRIES_OF_LONG_FRAME);
            triesLeft.put(cycle, TRIES_OF_ONE_CYCLE);
        }
        triesLeft.put(0L, 1);
    }

    /** The longest first. */
    List<Long> open() {
        return List.copyOf(triesLeft.keySet());
    }

    /**
     * Takes note of what came of a length. A try that ends at its first bound costs little, and the groups may be at fault,
     * so it is not counted. Finer groups do not save a frame of the whole horizon.
     */
    void record(long frame, Plan plan) {
        if (frame > 0 && (plan.refined() || frame == horizon) && triesLeft.merge(frame, -1, Integer::sum) == 0) {
            triesLeft.remove(frame);
        }
    }
}
