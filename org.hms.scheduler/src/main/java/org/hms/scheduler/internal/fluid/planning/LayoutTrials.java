package org.hms.scheduler.internal.fluid.planning;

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
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.relaxation.Grouping;
import org.hms.scheduler.internal.relaxation.PhaseSearch;
import org.jspecify.annotations.Nullable;

/** Lays phases out in time in one way after another, plans for those clocks, and keeps the draft of least energy. */
final class LayoutTrials {
    /** In pairs of job and interval, times clusters. Two larger plans at once might not fit a 1 GB heap. */
    private static final long MOST_FOR_TWO = 400_000;

    private final Workload workload;
    private final Speeds speeds;
    private final Accuracy accuracy;
    private final Budget budget;
    private final Framings framings;

    /** A small system's groups are fine from the start, and are neither pooled nor split. */
    private final boolean small;

    private @Nullable Draft best;

    /** Takes the tasks that raise the clocks. */
    LayoutTrials(Workload workload, Speeds speeds, Accuracy accuracy, List<Integer> dense, Budget budget) {
        this.workload = workload;
        this.speeds = speeds;
        this.accuracy = accuracy;
        this.budget = budget;
        framings = new Framings(workload, accuracy, dense);
        small = PhaseSearch.isSmall(workload);
    }

    @Nullable
    Draft best() {
        return best;
    }

    /** Tries the framings in order, until one meets the goal or calls for finer groups. Returns the groups. */
    Grouping tryOpen(Grouping grouping, List<Map<List<Integer>, Double>> shares, Goal goal) {
        List<Framing> open = framings.open();
        Grouping finer = grouping;
        for (int at = 0; at < open.size() && finer == grouping && !meets(goal) && !budget.isSpent(); ) {
            Framing first = open.get(at);
            Framing second = open.get(Math.min(at + 1, open.size() - 1));
            Function<Framing, Function<Budget, Plan>> attempt =
                    framing -> within -> timeline(grouping, shares, framing).plan(speeds, accuracy, goal, within);
            List<Plan> plans = small || first.equals(second) || workload.pairs() * speeds.clusters() > MOST_FOR_TWO
                    ? List.of(attempt.apply(first).apply(budget))
                    : BothCores.withReserve(
                            budget,
                            attempt.apply(first),
                            attempt.apply(second),
                            plan -> !meets(plan.draft(), goal)
                                    && (plan.cuts() == null || !framings.hasTriesAfter(first)));
            for (Plan plan : plans) {
                keep(plan);
                if (!small) {
                    finer = split(finer, plan);
                    framings.record(
                            open.get(at),
                            plan,
                            open.get(at).equals(first)
                                    && plans.size() == 2
                                    && plans.get(1).cuts() != null);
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

    private Timeline timeline(Grouping grouping, List<Map<List<Integer>, Double>> given, Framing framing) {
        // Only the phases as the program found them are sure to keep the optimum.
        List<Map<List<Integer>, Double>> shares = framing.equals(Framings.EXACT)
                ? given
                : given.stream().map(each -> TwinClocks.apart(each, speeds)).toList();
        // Groups with the same phases are alike enough to pool, and apart they would change frequency far more often.
        Map<Set<List<Integer>>, Integer> kinds = new HashMap<>();
        Grouping pools = framing.equals(Framings.EXACT) || small
                ? grouping
                : new Grouping(
                        workload,
                        interval -> kinds.computeIfAbsent(
                                shares.get(grouping.of(interval)).keySet(), unused -> kinds.size()));
        return new Timeline(pools, new Layout(pools, framing.length(), 0, framing.mirrored()).starts(grouping, shares));
    }

    /** Takes whatever the finest layout gives. */
    void settle(Grouping grouping, List<Map<List<Integer>, Double>> shares) {
        Accuracy enough = grouping.groups() == workload.intervals() ? Accuracy.OPTIMAL : Accuracy.ROUGH;
        keep(timeline(grouping, shares, Framings.EXACT).plan(speeds, enough, Goal.OPTIMUM, budget));
    }

    void planAtTop() {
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

    boolean meets(Goal goal) {
        return meets(best, goal);
    }

    private static boolean meets(@Nullable Draft draft, Goal goal) {
        return draft != null && draft.energy() <= goal.enough();
    }
}
