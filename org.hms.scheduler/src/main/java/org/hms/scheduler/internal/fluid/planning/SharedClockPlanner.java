package org.hms.scheduler.internal.fluid.planning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Run;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.relaxation.Grouping;
import org.hms.scheduler.internal.relaxation.HighPriceTasks;
import org.hms.scheduler.internal.relaxation.PhaseSearch;
import org.hms.scheduler.internal.relaxation.Prices;
import org.hms.scheduler.internal.relaxation.Relaxation;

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
    private static final double MARGIN = 4;

    /** and when all else has failed. */
    private static final double AMPLE_MARGIN = 160;

    /** With fewer ticks for each job, the usual margin would cost more than the promised gap. */
    private static final long FINE_TICKS_PER_JOB = 20_000;

    private final Workload workload;
    private final Speeds speeds;
    private final Accuracy accuracy;
    private final Budget budget;

    SharedClockPlanner(Workload workload, Speeds speeds, Accuracy accuracy, Budget budget) {
        this.workload = workload;
        this.speeds = speeds;
        this.accuracy = accuracy;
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

    /**
     * A clock per core gives a bound. Its table serves if it happens to obey the shared clocks, but a large system's is made
     * only if its first program keeps each of them at one level.
     */
    Plan plan(Goal wanted) {
        Plan perCore = planPerCore(isSmall() ? wanted : Goal.FIRST_BOUND);
        Relaxation first = perCore.relaxation();
        if (perCore.bound() > wanted.hopeless() || first.shortfall() > 1) {
            return perCore;
        }
        if (isSmall() || first.allocation().hasOneLevel(speeds::isShared)) {
            perCore = isSmall() ? perCore : planPerCore(wanted);
            Draft relaxed = perCore.draft();
            if (relaxed == null || obeysClocks(relaxed)) {
                return perCore;
            }
        }
        Grouping grouping = isSmall()
                ? Refinement.guess(new Grouping(workload, interval -> 0), speeds)
                : first.bundles().grouping();
        PhaseSearch search = new PhaseSearch(grouping, speeds, SEARCH_PART * perCore.tolerance(), MOST_VISITS, budget);
        return layOut(isSmall() ? search.run() : search.run(first, margin()), perCore);
    }

    private Plan planPerCore(Goal goal) {
        return Planner.perCore(workload, speeds, accuracy, goal, budget);
    }

    private Plan layOut(PhaseSearch search, Plan perCore) {
        LayoutTrials trials =
                new LayoutTrials(workload, speeds, accuracy, HighPriceTasks.of(perCore.relaxation(), speeds), budget);
        double tolerance = perCore.tolerance();
        for (int round = 1; ; round++) {
            Prices prices = perCore.prices().orBetter(search.prices());
            Goal goal = goal(prices.estimate(), tolerance);
            Grouping grouping = search.grouping();
            // The margin for rounding costs energy, so less goes first where a try is quick.
            if (isSmall()) {
                trials.tryOpen(grouping, search.shares(speeds, isCoarse() ? LEAST_MARGIN : SMALL_MARGIN, budget), goal);
            }
            List<Map<List<Integer>, Double>> shares =
                    trials.meets(goal) ? List.of() : search.shares(speeds, margin(), budget);
            Grouping finer = trials.tryOpen(grouping, shares, goal);
            if (trials.meets(goal)) {
                return new Plan(trials.best(), prices, tolerance, true, perCore.relaxation(), null);
            }
            if (isSmall() || round == MOST_ROUNDS || finer.groups() == grouping.groups()) {
                finer = Grouping.finest(workload);
            }
            if (budget.isSpent() || !search.refine(finer)) {
                trials.settle(grouping, shares);
                if (!trials.meets(goal) && !budget.isSpent()) {
                    trials.settle(grouping, search.shares(speeds, SMALL_MARGIN, budget));
                }
                if (trials.best() == null || (!trials.meets(goal) && grouping.groups() == workload.intervals())) {
                    trials.settle(grouping, search.shares(speeds, AMPLE_MARGIN, budget));
                }
                if (trials.best() == null) {
                    trials.planAtTop();
                }
                return new Plan(trials.best(), prices, tolerance, trials.meets(goal), perCore.relaxation(), null);
            }
        }
    }

    /** Laying phases out costs a little on top of the planner's own tolerance, and more so on groups. */
    private Goal goal(double bound, double tolerance) {
        return isSmall()
                ? new Goal(bound + 1.5 * tolerance, bound + 1.5 * tolerance)
                : new Goal(bound + 2 * tolerance, bound + 2.2 * tolerance);
    }

    private double margin() {
        return isCoarse() && !isSmall() ? LEAST_MARGIN : MARGIN;
    }

    private boolean isSmall() {
        return PhaseSearch.isSmall(workload);
    }

    private boolean isCoarse() {
        return workload.horizon() / workload.jobs() < FINE_TICKS_PER_JOB;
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
