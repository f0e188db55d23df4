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

    /** Finer groups do not save a layout whose first bound is this many times too high. */
    private static final double FAR_OFF = 1.0002;

    /** By length. Each interval on its own, which is a length of 0, is always open. */
    private final NavigableMap<Long, Integer> triesLeft = new TreeMap<>(Comparator.reverseOrder());

    FrameLengths(Workload workload, Accuracy accuracy) {
        if (accuracy == Accuracy.COMPACT) {
            long cycle = SharedClockPlanner.shortestCycle(workload);
            triesLeft.put(workload.horizon(), 1);
            triesLeft.put(Math.min(workload.horizon(), CYCLES_IN_LONG_FRAME * cycle), 1);
            triesLeft.put(cycle, TRIES_OF_ONE_CYCLE);
        }
        triesLeft.put(0L, 1);
    }

    /** The longest first. */
    List<Long> open() {
        return List.copyOf(triesLeft.keySet());
    }

    /** Takes note of what came of a length. A try that ends at its first bound costs little, and is not counted. */
    void record(long frame, Plan plan, Goal goal) {
        boolean givenUp = plan.refined()
                ? triesLeft.merge(frame, -1, Integer::sum) == 0
                : plan.bound() > FAR_OFF * goal.hopeless();
        if (givenUp && frame > 0) {
            triesLeft.remove(frame);
        }
    }
}
