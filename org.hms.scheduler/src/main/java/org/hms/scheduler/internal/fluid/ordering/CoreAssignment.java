package org.hms.scheduler.internal.fluid.ordering;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Run;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;

/**
 * Puts runs on cores, in order of their starts. A job stays on its core if it can; otherwise it takes one that no
 * paused job will want meanwhile, and among those one that is already at its frequency.
 */
public final class CoreAssignment {
    private static final int NONE = -1;

    private final List<Run> runs;
    /** By run: the index of its job's run before and after it on the cluster. */
    private final int[] before;

    private final int[] after;
    private final int[] coreOf;
    private final int[] lastOnCore;
    /** By core: the earliest known start of a run whose job last ran there. */
    private final long[] wantedAt;

    private CoreAssignment(List<Run> runs, int cores, int tasks) {
        this.runs = runs;
        before = new int[runs.size()];
        after = new int[runs.size()];
        coreOf = new int[runs.size()];
        lastOnCore = new int[cores];
        wantedAt = new long[cores];
        int[] lastOfTask = new int[tasks];
        for (int[] array : List.of(before, after, coreOf, lastOnCore, lastOfTask)) {
            Arrays.fill(array, NONE);
        }
        Arrays.fill(wantedAt, NONE);
        for (int index = 0; index < runs.size(); index++) {
            int earlier = lastOfTask[runs.get(index).task()];
            if (earlier != NONE && runs.get(earlier).job() == runs.get(index).job()) {
                before[index] = earlier;
                after[earlier] = index;
            }
            lastOfTask[runs.get(index).task()] = index;
        }
    }

    /** The slices of labelled runs, in order of cluster, core and start. */
    public static List<Slice> slices(Specification system, List<Run> runs) {
        return slices(system, system.platform().clusters(), runs);
    }

    /** The slices on clusters that stand in for the platform's. */
    public static List<Slice> slices(Specification system, List<Cluster> clusters, List<Run> runs) {
        List<List<Run>> byCluster = new ArrayList<>();
        clusters.forEach(cluster -> byCluster.add(new ArrayList<>()));
        runs.forEach(run -> byCluster.get(run.cluster()).add(run));
        List<Slice> slices = new ArrayList<>(runs.size());
        for (int index = 0; index < clusters.size(); index++) {
            Cluster cluster = clusters.get(index);
            List<Run> own = byCluster.get(index);
            own.sort((first, second) -> Long.compare(first.start(), second.start()));
            int cores = Math.min(cluster.cores(), system.tasks().size());
            int[] coreOf = new CoreAssignment(own, cores, system.tasks().size()).assign();
            List<List<Slice>> byCore = new ArrayList<>();
            IntStream.range(0, cores).forEach(core -> byCore.add(new ArrayList<>()));
            for (int at = 0; at < coreOf.length; at++) {
                Run run = own.get(at);
                String task = system.tasks().get(run.task()).name();
                byCore.get(coreOf[at])
                        .add(new Slice(
                                cluster.name(), coreOf[at], run.start(), run.end(), task, run.job(), run.frequency()));
            }
            byCore.forEach(slices::addAll);
        }
        return slices;
    }

    private int[] assign() {
        int from = 0;
        while (from < runs.size()) {
            long start = runs.get(from).start();
            int to = from;
            while (to < runs.size() && runs.get(to).start() == start) {
                to++;
            }
            for (boolean unbroken : new boolean[] {true, false}) {
                for (int index = from; index < to; index++) {
                    int earlier = before[index];
                    if (earlier != NONE
                            && runs.get(earlier).end() == start == unbroken
                            && isFree(coreOf[earlier], start)) {
                        seat(index, coreOf[earlier]);
                    }
                }
            }
            for (int index = from; index < to; index++) {
                if (coreOf[index] == NONE) {
                    seat(index, bestCore(runs.get(index)));
                }
            }
            from = to;
        }
        return coreOf;
    }

    private boolean isFree(int core, long time) {
        return lastOnCore[core] == NONE || runs.get(lastOnCore[core]).end() <= time;
    }

    private void seat(int index, int core) {
        coreOf[index] = core;
        lastOnCore[core] = index;
        if (after[index] != NONE) {
            long resumes = runs.get(after[index]).start();
            wantedAt[core] = wantedAt[core] < runs.get(index).end() ? resumes : Math.min(wantedAt[core], resumes);
        }
    }

    private int bestCore(Run run) {
        int best = NONE;
        int leastCost = Integer.MAX_VALUE;
        for (int core = 0; core < lastOnCore.length && leastCost > 0; core++) {
            if (isFree(core, run.start())) {
                boolean blocks = wantedAt[core] >= run.start() && wantedAt[core] < run.end();
                boolean switches = lastOnCore[core] != NONE
                        && !runs.get(lastOnCore[core]).frequency().equals(run.frequency());
                int cost = (blocks ? 2 : 0) + (switches ? 1 : 0);
                if (cost < leastCost) {
                    leastCost = cost;
                    best = core;
                }
            }
        }
        return best;
    }
}
