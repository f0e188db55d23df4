package org.hms.scheduler.internal.instance;

import java.util.Arrays;
import java.util.List;

/**
 * The level that each shared clock has in each interval. A <em>phase</em> gives one level per cluster, or
 * {@link #FREE} where each core picks its own.
 */
public final class Clocks {
    public static final int FREE = -1;
    /** The clock is on its way to another level, so its cores do no work. */
    public static final int SWITCHING = -2;

    private final int[][] phases;
    private final int[] phaseOfInterval;

    public Clocks(List<int[]> phases, int[] phaseOfInterval) {
        this.phases = phases.toArray(int[][]::new);
        this.phaseOfInterval = phaseOfInterval.clone();
    }

    /** No clock is fixed. */
    public static Clocks free(int clusters, int intervals) {
        int[] phase = new int[clusters];
        Arrays.fill(phase, FREE);
        return new Clocks(List.of(phase), new int[intervals]);
    }

    /** The phase with every shared clock at its top level. */
    public static int[] topPhase(Speeds speeds) {
        int[] phase = new int[speeds.clusters()];
        Arrays.setAll(
                phase,
                cluster -> speeds.isShared(cluster) ? speeds.ladder(cluster).top() : FREE);
        return phase;
    }

    public int phaseNumber(int interval) {
        return phaseOfInterval[interval];
    }

    public int[] phase(int interval) {
        return phases[phaseOfInterval[interval]].clone();
    }

    /** The lowest while the clock is switching. */
    public int level(int interval, int cluster) {
        return isSwitching(interval, cluster) ? 0 : phases[phaseOfInterval[interval]][cluster];
    }

    public boolean isSwitching(int interval, int cluster) {
        return phases[phaseOfInterval[interval]][cluster] == SWITCHING;
    }
}
