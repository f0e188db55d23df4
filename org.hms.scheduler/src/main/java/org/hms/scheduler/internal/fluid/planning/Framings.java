package org.hms.scheduler.internal.fluid.planning;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.hms.scheduler.internal.instance.Workload;

/** The kinds of frame in which phases are still worth laying out. Long and mirrored frames change frequency least. */
final class Framings {
    /** The frames of a {@link Layout}. */
    record Framing(long length, boolean mirrored) {}

    /** Each interval on its own. It keeps the optimum, and is always open. */
    static final Framing EXACT = new Framing(0, true);

    /** Between the whole horizon and the shortest period. */
    private static final int CYCLES_IN_LONG_FRAME = 10;

    /** This length nearly always works once the groups are fine enough. */
    private static final int TRIES_OF_ONE_CYCLE = 5;

    /** Each try takes up to a second, and success about halves the table. */
    private static final int TRIES_OF_LONG_FRAME = 3;

    private final Map<Framing, Integer> triesLeft = new LinkedHashMap<>();
    private final long horizon;

    /** Takes the tasks that raise the clocks. A frame that held two jobs of one would give the fast phase to only one. */
    Framings(Workload workload, Accuracy accuracy, List<Integer> dense) {
        horizon = workload.horizon();
        if (accuracy == Accuracy.COMPACT) {
            long cycle = SharedClockPlanner.shortestCycle(workload);
            triesLeft.put(new Framing(horizon, true), 1);
            long longFrame = dense.stream()
                    .mapToLong(task -> horizon / (workload.firstJob(task + 1) - workload.firstJob(task)))
                    .filter(period -> period > cycle)
                    .reduce(Math.min(horizon, CYCLES_IN_LONG_FRAME * cycle), Math::min);
            triesLeft.put(new Framing(longFrame, true), TRIES_OF_LONG_FRAME);
            triesLeft.put(new Framing(cycle, true), TRIES_OF_ONE_CYCLE);
            triesLeft.put(new Framing(cycle, false), TRIES_OF_ONE_CYCLE);
        }
        triesLeft.put(EXACT, Integer.MAX_VALUE);
    }

    /** Those with the fewest changes first. */
    List<Framing> open() {
        return List.copyOf(triesLeft.keySet());
    }

    /** Whether a further try may follow this one. */
    boolean hasTriesAfter(Framing framing) {
        return triesLeft.getOrDefault(framing, 0) > 1;
    }

    /**
     * Takes note of what came of a try. One that ends at its first bound costs little, and the groups may be at fault, so it
     * is not counted. Nor is one whose shorter frames met a cut too. Finer groups do not save a frame of the whole horizon.
     */
    void record(Framing framing, Plan plan, boolean nextMetCut) {
        if (((plan.cuts() != null && !nextMetCut) || framing.length == horizon)
                && triesLeft.merge(framing, -1, Integer::sum) == 0) {
            triesLeft.remove(framing);
        }
    }
}
