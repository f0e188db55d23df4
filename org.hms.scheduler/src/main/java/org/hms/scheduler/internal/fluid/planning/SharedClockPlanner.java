package org.hms.scheduler.internal.fluid.planning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Clocks;
import org.hms.scheduler.internal.instance.Run;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.relaxation.Grouping;
import org.hms.scheduler.internal.relaxation.PhaseSearch;
import org.hms.scheduler.internal.relaxation.Prices;
import org.jspecify.annotations.Nullable;

/**
 * Finds the least energy where clusters share a clock. It solves the program with phases, lays them out in time, and
 * plans for those clocks. Coarse layouts go first, since they change frequency least; one frame per interval on the
 * finest groups is exact.
 */
public final class SharedClockPlanner {

    /** After so many, every interval becomes its own group. */
    private static final int MOST_ROUNDS = 8;

    /** A larger program with phases would not fit a 1 GB heap. */
    private static final long MOST_VISITS = 60_000;

    /** The part of the tolerance that the program with phases may leave open. */
    private static final double SEARCH_PART = 0.25;

    /** In ticks of work for each job, as room for rounding the phases: where ticks are long, */
    private static final double LEAST_MARGIN = 0.4;

    /** where a try is quick, */
    private static final double SMALL_MARGIN = 2;

    /** as a rule, */
    private static final double MARGIN = 8;

    /** and when all else has failed. */
    private static final double AMPLE_MARGIN = 160;

    /** With fewer ticks for each job, the usual margin would cost more than the promised gap. */
    private static final long FINE_TICKS_PER_JOB = 20_000;

    private final Workload workload;
    private final Speeds speeds;
    private final Accuracy accuracy;
    private final Budget budget;
    private final FrameLengths frames;
    private @Nullable Draft best;

    SharedClockPlanner(Workload workload, Speeds speeds, Accuracy accuracy, Budget budget) {
        this.workload = workload;
        this.speeds = speeds;
        this.accuracy = accuracy;
        this.budget = budget;
        frames = new FrameLengths(workload, accuracy);
    }

    /** The shortest window that a periodic pattern of phases has to serve. */
    public static long shortestCycle(Workload workload) {
        int most = IntStream.range(0, workload.tasks())
                .map(task -> workload.firstJob(task + 1) - workload.firstJob(task))
                .max()
                .orElseThrow();
        return Math.max(1, workload.horizon() / most);
    }

    /** Takes the plan for a clock per core, which bounds this one. */
    Plan plan(Plan perCore) {
        Draft relaxed = perCore.draft();
        if (relaxed == null || obeysClocks(relaxed)) {
            return perCore;
        }
        Grouping first = Refinement.guess(new Grouping(workload, interval -> 0), speeds);
        double tolerance = perCore.tolerance();
        PhaseSearch search = new PhaseSearch(first, speeds, SEARCH_PART * tolerance, MOST_VISITS, budget).run();
        for (int round = 1; ; round++) {
            Prices prices = perCore.prices().orBetter(search.prices());
            Goal goal = goal(prices.estimate(), tolerance);
            Grouping grouping = search.grouping();
            // The margin for rounding costs energy, so less goes first where ticks are long or a try is quick.
            if (isCoarse() || isSmall()) {
                tryLayouts(grouping, search.shares(speeds, isCoarse() ? LEAST_MARGIN : SMALL_MARGIN, budget), goal);
            }
            List<Map<List<Integer>, Double>> shares = meets(goal) ? List.of() : search.shares(speeds, MARGIN, budget);
            Grouping finer = tryLayouts(grouping, shares, goal);
            if (meets(goal)) {
                return new Plan(best, prices, tolerance, true, perCore.relaxation(), true);
            }
            if (isSmall() || round == MOST_ROUNDS || finer.groups() == grouping.groups()) {
                finer = Grouping.finest(workload);
            }
            if (budget.isSpent() || !search.refine(finer)) {
                settle(grouping, shares);
                if (!meets(goal) && !budget.isSpent()) {
                    settle(grouping, search.shares(speeds, SMALL_MARGIN, budget));
                }
                if (best == null || (!meets(goal) && grouping.groups() == workload.intervals())) {
                    settle(grouping, search.shares(speeds, AMPLE_MARGIN, budget));
                }
                if (best == null) {
                    planAtTop();
                }
                return new Plan(best, prices, tolerance, meets(goal), perCore.relaxation(), true);
            }
        }
    }

    /** Laying phases out costs a little on top of the planner's own tolerance, and more so on groups. */
    private Goal goal(double bound, double tolerance) {
        return isSmall()
                ? new Goal(bound + 1.5 * tolerance, bound + 1.5 * tolerance)
                : new Goal(bound + 1.7 * tolerance, bound + 2.2 * tolerance);
    }

    private boolean meets(Goal goal) {
        return best != null && best.energy() <= goal.enough();
    }

    private boolean isSmall() {
        return PhaseSearch.isSmall(workload);
    }

    private boolean isCoarse() {
        return workload.horizon() / workload.jobs() < FINE_TICKS_PER_JOB;
    }

    /** Returns the groups, split as the last layout's planner split them. */
    private Grouping tryLayouts(Grouping grouping, List<Map<List<Integer>, Double>> shares, Goal goal) {
        Grouping finer = grouping;
        for (long frame : frames.open()) {
            if (meets(goal) || budget.isSpent()) {
                break;
            }
            Plan plan = plan(timeline(grouping, shares, frame), accuracy, goal);
            if (!isSmall()) {
                finer = split(grouping, plan.grouping());
                frames.record(frame, plan);
                if (plan.refined() && finer.groups() > grouping.groups()) {
                    break;
                }
            }
        }
        return finer;
    }

    private Timeline timeline(Grouping grouping, List<Map<List<Integer>, Double>> shares, long frame) {
        // Groups with the same phases are alike enough to pool, and apart they would change frequency far more often.
        Map<Set<List<Integer>>, Integer> kinds = new HashMap<>();
        Grouping pools = frame == 0 || isSmall()
                ? grouping
                : new Grouping(
                        workload,
                        interval -> kinds.computeIfAbsent(
                                shares.get(grouping.of(interval)).keySet(), unused -> kinds.size()));
        return new Timeline(pools, new Layout(pools, frame, 0).starts(grouping, shares));
    }

    /** Takes whatever the finest layout gives. */
    private void settle(Grouping grouping, List<Map<List<Integer>, Double>> shares) {
        Accuracy enough = grouping.groups() == workload.intervals() ? Accuracy.OPTIMAL : Accuracy.ROUGH;
        plan(timeline(grouping, shares, 0), enough, Goal.OPTIMUM);
    }

    private void planAtTop() {
        List<Integer> top = IntStream.of(Clocks.topPhase(speeds)).boxed().toList();
        plan(
                new Timeline(new Grouping(workload, interval -> 0), new TreeMap<>(Map.of(0L, top))),
                Accuracy.OPTIMAL,
                Goal.OPTIMUM);
    }

    private Plan plan(Timeline timeline, Accuracy planAccuracy, Goal goal) {
        Plan plan = timeline.plan(speeds, planAccuracy, goal, budget);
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
