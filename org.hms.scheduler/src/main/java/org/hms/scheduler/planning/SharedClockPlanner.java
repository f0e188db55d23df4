package org.hms.scheduler.planning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.hms.scheduler.partition.Bundles;
import org.hms.scheduler.partition.Grouping;
import org.hms.scheduler.partition.PhaseSearch;
import org.hms.scheduler.workload.Budget;
import org.hms.scheduler.workload.Clocks;
import org.hms.scheduler.workload.Run;
import org.hms.scheduler.workload.Speeds;
import org.hms.scheduler.workload.Workload;
import org.jspecify.annotations.Nullable;

/**
 * Finds the least energy where clusters share a clock. It solves the program with phases, lays them out in time, and
 * plans for those clocks. Coarse layouts go first, since they change frequency least; one frame per interval on the
 * finest groups is exact.
 */
public final class SharedClockPlanner {
    private static final int MOST_ROUNDS = 6;
    private static final int COARSE_FRAME = 10;
    private static final long MOST_VISITS = 150_000;
    private static final int FEW_PAIRS = 2000;
    private static final double MARGIN = 2;

    private final Workload workload;
    private final Speeds speeds;
    private final boolean compact;
    private final Budget budget;
    private @Nullable Draft best;

    SharedClockPlanner(Workload workload, Speeds speeds, boolean compact, Budget budget) {
        this.workload = workload;
        this.speeds = speeds;
        this.compact = compact;
        this.budget = budget;
    }

    /** The shortest window that a periodic pattern of phases has to serve. */
    public static long shortestCycle(Workload workload) {
        int most = IntStream.range(0, workload.tasks())
                .map(task -> workload.firstJob(task + 1) - workload.firstJob(task))
                .max()
                .orElseThrow();
        return Math.max(1, workload.horizon() / most);
    }

    /** Takes the plan for a clock per core, which bounds this one and shows where detail matters. */
    Plan plan(Plan perCore) {
        Draft relaxed = perCore.draft();
        if (relaxed == null || obeysClocks(relaxed)) {
            return perCore;
        }
        double bound = perCore.bound();
        Grouping grouping = perCore.grouping();
        for (int round = 0; round < MOST_ROUNDS; round++) {
            Bundles bundles = new Bundles(grouping);
            if (round > 0 && (bundles.totalVisits() > MOST_VISITS || budget.isSpent())) {
                break;
            }
            PhaseSearch search = new PhaseSearch(bundles, speeds, perCore.tolerance() / 8, budget);
            bound = Math.max(bound, search.bound());
            double goal = bound + 1.5 * perCore.tolerance();
            Grouping cuts = tryLayouts(search, bundles, goal, round == 0);
            if (best != null && best.energy() <= goal) {
                return new Plan(best, bound, perCore.tolerance(), true, grouping);
            }
            if (grouping.groups() == workload.intervals()) {
                break;
            }
            Grouping finer =
                    workload.pairs() <= FEW_PAIRS || round == MOST_ROUNDS - 2 ? grouping : split(grouping, cuts);
            grouping = finer.groups() > grouping.groups() ? finer : Grouping.finest(workload);
        }
        if (best == null) {
            List<Integer> top = IntStream.range(0, speeds.clusters())
                    .mapToObj(c -> speeds.isShared(c) ? speeds.ladder(c).top() : Clocks.FREE)
                    .toList();
            plan(
                    new Timeline(
                            new Grouping(workload, interval -> 0),
                            List.of(Map.of(top, 1.0)),
                            new Timeline.Layout(workload.horizon(), true, 0)),
                    Double.POSITIVE_INFINITY);
        }
        return new Plan(best, bound, perCore.tolerance(), false, grouping);
    }

    /** Returns the groups of the finest layout's plan. */
    private Grouping tryLayouts(PhaseSearch search, Bundles bundles, double goal, boolean keepAny) {
        List<Map<List<Integer>, Double>> shares = search.shares(speeds, MARGIN, budget);
        long cycle = shortestCycle(workload);
        long[] frames = compact
                ? LongStream.of(workload.horizon(), Math.min(workload.horizon(), COARSE_FRAME * cycle), cycle, 0)
                        .distinct()
                        .toArray()
                : new long[] {0};
        Grouping cuts = bundles.grouping();
        for (long frame : frames) {
            if (best != null && (best.energy() <= goal || budget.isSpent())) {
                break;
            }
            boolean anyEnergy = frame == 0
                    && (bundles.isExact() || (keepAny && budget.left().isPresent()));
            cuts = plan(
                            new Timeline(bundles.grouping(), shares, new Timeline.Layout(frame, false, 0)),
                            anyEnergy ? Double.POSITIVE_INFINITY : goal)
                    .grouping();
        }
        return cuts;
    }

    private Plan plan(Timeline timeline, double mostEnergy) {
        Plan plan = new Planner(timeline.workload(), speeds, timeline.clocks(), compact, budget).plan(mostEnergy);
        Draft draft = plan.draft();
        if (draft != null && (best == null || draft.energy() < best.energy())) {
            best = draft;
        }
        return plan;
    }

    /** Keeps apart the intervals whose parts the cut grid's groups keep apart. */
    private Grouping split(Grouping grouping, Grouping cuts) {
        Workload cut = cuts.workload();
        Map<Set<Integer>, Integer> keys = new HashMap<>();
        return grouping.splitBy(interval -> {
            Set<Integer> groups = new TreeSet<>();
            for (int part = cut.intervalAt(workload.point(interval));
                    cut.point(part) < workload.point(interval + 1);
                    part++) {
                groups.add(cuts.of(part));
            }
            return keys.computeIfAbsent(groups, unused -> keys.size());
        });
    }

    private boolean obeysClocks(Draft draft) {
        List<Run> runs = new ArrayList<>(draft.runs());
        runs.sort(Comparator.comparingLong(Run::start));
        Map<Integer, Run> longest = new HashMap<>();
        for (Run run : runs) {
            Run other = longest.getOrDefault(run.cluster(), run);
            if (speeds.isShared(run.cluster())
                    && run.start() < other.end()
                    && !run.frequency().equals(other.frequency())) {
                return false;
            }
            longest.put(run.cluster(), run.end() > other.end() ? run : other);
        }
        return true;
    }
}
