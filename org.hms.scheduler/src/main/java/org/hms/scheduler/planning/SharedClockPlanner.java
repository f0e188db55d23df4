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
import org.hms.scheduler.partition.DearTasks;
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
    private static final int MOST_ROUNDS = 4;
    private static final int COARSE_FRAME = 10;
    private static final long MOST_VISITS = 30_000;
    private static final int MOST_GROUPS = 200;
    private static final int FEW_PAIRS = 8000;
    private static final double MARGIN = 2;
    private static final double AMPLE = 20;
    private static final long FINE_TICKS_PER_JOB = 20_000;

    private final Workload workload;
    private final Speeds speeds;
    private final Care care;
    private final Budget budget;
    private @Nullable Draft best;

    SharedClockPlanner(Workload workload, Speeds speeds, Care care, Budget budget) {
        this.workload = workload;
        this.speeds = speeds;
        this.care = care;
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
        Bundles bundles =
                new Bundles(DearTasks.setApart(perCore.grouping(), perCore.relaxation(), speeds, DearTasks.AT_FIRST));
        for (int round = 1; ; round++) {
            PhaseSearch search = new PhaseSearch(bundles, speeds, perCore.tolerance() / 8, budget);
            bound = Math.max(bound, search.bound());
            double goal = bound + 1.5 * perCore.tolerance();
            Grouping grouping = bundles.grouping();
            List<Map<List<Integer>, Double>> shares = search.shares(speeds, MARGIN, budget);
            if (isCoarse()) {
                // Ticks this long make the margin dear, so less is tried first.
                tryLayouts(grouping, search.shares(speeds, MARGIN / 20, budget), goal);
            }
            Grouping cuts = tryLayouts(grouping, shares, goal);
            if (best != null && best.energy() <= goal) {
                return new Plan(best, bound, perCore.tolerance(), true, perCore.relaxation());
            }
            Grouping finer =
                    DearTasks.setApart(split(grouping, cuts), search.relaxation(), speeds, DearTasks.AT_FIRST + round);
            bundles = new Bundles(finer);
            if (workload.pairs() <= FEW_PAIRS
                    || round == MOST_ROUNDS
                    || finer.groups() == grouping.groups()
                    || finer.groups() > MOST_GROUPS) {
                bundles = new Bundles(Grouping.finest(workload));
            }
            if (grouping.groups() == workload.intervals() || bundles.totalVisits() > MOST_VISITS || budget.isSpent()) {
                settle(grouping, shares);
                if (best == null || (best.energy() > goal && grouping.groups() == workload.intervals())) {
                    settle(grouping, search.shares(speeds, AMPLE * MARGIN, budget));
                }
                if (best == null) {
                    planAtTop();
                }
                return new Plan(
                        best, bound, perCore.tolerance(), best != null && best.energy() <= goal, perCore.relaxation());
            }
        }
    }

    private boolean isCoarse() {
        return workload.horizon() / workload.jobs() < FINE_TICKS_PER_JOB;
    }

    /** Returns the groups of the finest layout's plan. */
    private Grouping tryLayouts(Grouping grouping, List<Map<List<Integer>, Double>> shares, double goal) {
        long cycle = shortestCycle(workload);
        long[] frames = care == Care.COMPACT
                ? LongStream.of(workload.horizon(), Math.min(workload.horizon(), COARSE_FRAME * cycle), cycle, 0)
                        .distinct()
                        .toArray()
                : new long[] {0};
        Grouping cuts = grouping;
        for (long frame : frames) {
            if ((best == null || best.energy() > goal) && !budget.isSpent()) {
                cuts = plan(new Timeline(grouping, shares, new Timeline.Layout(frame, false, 0)), care, goal)
                        .grouping();
            }
        }
        return cuts;
    }

    /** Takes whatever the finest layout gives. */
    private void settle(Grouping grouping, List<Map<List<Integer>, Double>> shares) {
        Care enough = grouping.groups() == workload.intervals() ? Care.OPTIMAL : Care.ROUGH;
        plan(new Timeline(grouping, shares, new Timeline.Layout(0, false, 0)), enough, Double.POSITIVE_INFINITY);
    }

    private void planAtTop() {
        List<Integer> top = IntStream.range(0, speeds.clusters())
                .mapToObj(c -> speeds.isShared(c) ? speeds.ladder(c).top() : Clocks.FREE)
                .toList();
        Timeline.Layout whole = new Timeline.Layout(workload.horizon(), true, 0);
        plan(
                new Timeline(new Grouping(workload, interval -> 0), List.of(Map.of(top, 1.0)), whole),
                Care.OPTIMAL,
                Double.POSITIVE_INFINITY);
    }

    private Plan plan(Timeline timeline, Care planCare, double mostEnergy) {
        Plan plan = timeline.plan(speeds, planCare, mostEnergy, budget);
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
