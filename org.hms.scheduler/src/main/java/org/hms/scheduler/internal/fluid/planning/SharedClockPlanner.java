package org.hms.scheduler.internal.fluid.planning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.fluid.planning.Framings.Framing;
import org.hms.scheduler.internal.instance.BothCores;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Clocks;
import org.hms.scheduler.internal.instance.Run;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.relaxation.Grouping;
import org.hms.scheduler.internal.relaxation.PhaseSearch;
import org.hms.scheduler.internal.relaxation.Prices;
import org.hms.scheduler.internal.relaxation.Relaxation;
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

    /** In pairs of job and interval, times clusters. Two larger plans at once might not fit a 1 GB heap. */
    private static final long MOST_FOR_TWO = 400_000;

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
    private final Framings framings;
    private @Nullable Draft best;

    SharedClockPlanner(Workload workload, Speeds speeds, Accuracy accuracy, Budget budget) {
        this.workload = workload;
        this.speeds = speeds;
        this.accuracy = accuracy;
        this.budget = budget;
        framings = new Framings(workload, accuracy);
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
        return layOut(isSmall() ? search.run() : search.run(first, isCoarse() ? LEAST_MARGIN : MARGIN), perCore);
    }

    private Plan planPerCore(Goal goal) {
        return Planner.perCore(workload, speeds, accuracy, goal, budget);
    }

    private Plan layOut(PhaseSearch search, Plan perCore) {
        double tolerance = perCore.tolerance();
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
                return new Plan(best, prices, tolerance, true, perCore.relaxation(), null);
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
                return new Plan(best, prices, tolerance, meets(goal), perCore.relaxation(), null);
            }
        }
    }

    /** Laying phases out costs a little on top of the planner's own tolerance, and more so on groups. */
    private Goal goal(double bound, double tolerance) {
        return isSmall()
                ? new Goal(bound + 1.5 * tolerance, bound + 1.5 * tolerance)
                : new Goal(bound + 2 * tolerance, bound + 2.2 * tolerance);
    }

    private boolean meets(Goal goal) {
        return meets(best, goal);
    }

    private static boolean meets(@Nullable Draft draft, Goal goal) {
        return draft != null && draft.energy() <= goal.enough();
    }

    private boolean isSmall() {
        return PhaseSearch.isSmall(workload);
    }

    private boolean isCoarse() {
        return workload.horizon() / workload.jobs() < FINE_TICKS_PER_JOB;
    }

    /** Tries the framings in order, until one meets the goal or calls for finer groups. Returns the groups. */
    private Grouping tryLayouts(Grouping grouping, List<Map<List<Integer>, Double>> shares, Goal goal) {
        List<Framing> open = framings.open();
        Grouping finer = grouping;
        for (int at = 0; at < open.size() && finer == grouping && !meets(goal) && !budget.isSpent(); ) {
            Framing first = open.get(at);
            Framing second = open.get(Math.min(at + 1, open.size() - 1));
            Function<Framing, Function<Budget, Plan>> attempt =
                    framing -> within -> timeline(grouping, shares, framing).plan(speeds, accuracy, goal, within);
            List<Plan> plans = isSmall() || first.equals(second) || workload.pairs() * speeds.clusters() > MOST_FOR_TWO
                    ? List.of(attempt.apply(first).apply(budget))
                    : BothCores.withReserve(
                            budget,
                            attempt.apply(first),
                            attempt.apply(second),
                            plan -> !meets(plan.draft(), goal)
                                    && (plan.cuts() == null || !framings.hasTriesAfter(first)));
            for (Plan plan : plans) {
                keep(plan);
                if (!isSmall()) {
                    finer = split(finer, plan);
                    framings.record(open.get(at), plan);
                }
                at++;
            }
        }
        return finer;
    }

    /** The groups, split by the cuts that the plan met or, if those are known, by its own groups. The same if neither is new. */
    private Grouping split(Grouping grouping, Plan plan) {
        Grouping cuts = plan.cuts();
        if (cuts == null) {
            return grouping;
        }
        Grouping finer = split(grouping, cuts);
        finer = finer.groups() > grouping.groups() ? finer : split(grouping, plan.grouping());
        return finer.groups() > grouping.groups() ? finer : grouping;
    }

    private Timeline timeline(Grouping grouping, List<Map<List<Integer>, Double>> shares, Framing framing) {
        // Groups with the same phases are alike enough to pool, and apart they would change frequency far more often.
        Map<Set<List<Integer>>, Integer> kinds = new HashMap<>();
        Grouping pools = framing.equals(Framings.EXACT) || isSmall()
                ? grouping
                : new Grouping(
                        workload,
                        interval -> kinds.computeIfAbsent(
                                shares.get(grouping.of(interval)).keySet(), unused -> kinds.size()));
        return new Timeline(pools, new Layout(pools, framing.length(), 0, framing.mirrored()).starts(grouping, shares));
    }

    /** Takes whatever the finest layout gives. */
    private void settle(Grouping grouping, List<Map<List<Integer>, Double>> shares) {
        Accuracy enough = grouping.groups() == workload.intervals() ? Accuracy.OPTIMAL : Accuracy.ROUGH;
        keep(timeline(grouping, shares, Framings.EXACT).plan(speeds, enough, Goal.OPTIMUM, budget));
    }

    private void planAtTop() {
        List<Integer> top = IntStream.of(Clocks.topPhase(speeds)).boxed().toList();
        keep(new Timeline(new Grouping(workload, interval -> 0), new TreeMap<>(Map.of(0L, top)))
                .plan(speeds, Accuracy.OPTIMAL, Goal.OPTIMUM, budget));
    }

    private void keep(Plan plan) {
        Draft draft = plan.draft();
        if (draft != null && (best == null || draft.energy() < best.energy())) {
            best = draft;
        }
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
