package org.hms.scheduler.internal.modes;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Tasks;
import org.hms.scheduler.internal.search.Aim;
import org.hms.scheduler.internal.verdicts.Solver;
import org.hms.scheduler.internal.verdicts.Verdicts;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.ModesResult;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.jspecify.annotations.Nullable;

/** From modes to verified tables with change points: tries a few choices of points until one gives tables, and then lowers their energy. */
public record ModeSolver(Modes modes, Method method, Budget budget) {
    /** Each change tries so many of its most promising grids. */
    private static final int GRIDS_TRIED = 4;

    /** With {@link Aim#OPTIMUM} there are tables whenever {@link Aim#ANY_TABLE} finds any. */
    public ModesResult solve(Aim aim) {
        @Nullable String stuck = null;
        try {
            Optional<ModesResult> refused = beforeSearch();
            if (refused.isPresent()) {
                return refused.get();
            }
            List<Attempt> attempts = Clocking.of(modes, budget).stream()
                    .flatMap(clocking -> attempts(clocking, Map.of()))
                    .toList();
            for (Aim effort : List.of(Aim.QUICK_TABLE, Aim.ANY_TABLE)) {
                for (Attempt attempt : attempts) {
                    budget.check();
                    Optional<ModesResult.Solved> any = attempt.run(effort, budget);
                    if (any.isPresent()) {
                        return aim == Aim.OPTIMUM ? attempt.run(aim, budget).orElse(any.get()) : any.get();
                    }
                    if (stuck == null && attempt.stuck().isPresent()) {
                        stuck = attempt.stuck().get();
                        refused = alone(stuck);
                    }
                    if (refused.isPresent()) {
                        return refused.get();
                    }
                }
            }
        } catch (Budget.TimeUp stopped) {
            return noPoints(null);
        }
        return noPoints(stuck);
    }

    /** Tables near the earlier ones, if any are found. A mode that has none is planned to suit the others. */
    public Optional<ModesResult.Solved> amend(Map<String, Schedule> earlier) {
        try {
            return beforeSearch().isPresent()
                    ? Optional.empty()
                    : Clocking.keeping(modes, earlier).stream()
                            .flatMap(clocking -> attempts(clocking, earlier))
                            .toList()
                            .stream()
                            .flatMap(attempt -> attempt.run(Aim.OPTIMUM, budget).stream())
                            .findFirst();
        } catch (Budget.TimeUp stopped) {
            return Optional.empty();
        }
    }

    /** Why no search need start, if that is so. */
    private Optional<ModesResult> beforeSearch() {
        return modes.modes().stream()
                .flatMap(mode -> refusal(mode, new Solver(mode.specification(), method, budget).beforeSearch()))
                .findFirst()
                .or(this::impossible);
    }

    /** Points that no slice of the earlier tables crosses go first. */
    private Stream<Attempt> attempts(Clocking clocking, Map<String, Schedule> earlier) {
        Map<Modes.Change, List<Grid>> grids = new LinkedHashMap<>();
        modes.changes()
                .forEach(change -> grids.put(
                        change,
                        Grid.of(
                                        modes,
                                        change,
                                        clocking.guards(modes.specification(change.from())).values().stream()
                                                .reduce(Rational.ZERO, Rational::max))
                                .stream()
                                .map(grid -> Map.entry(
                                        grid,
                                        Stream.of(change.from(), change.to())
                                                .flatMap(mode -> Stream.ofNullable(earlier.get(mode)))
                                                .anyMatch(grid::cuts)))
                                .sorted(Map.Entry.comparingByValue())
                                .map(Map.Entry::getKey)
                                .toList()));
        int most = grids.values().stream().anyMatch(List::isEmpty)
                ? 0
                : grids.values().stream().mapToInt(List::size).max().orElse(1);
        return IntStream.range(0, Math.min(most, GRIDS_TRIED))
                .mapToObj(rank -> new Attempt(modes, clocking, ofRank(grids, rank), method, earlier));
    }

    private static Map<Modes.Change, Grid> ofRank(Map<Modes.Change, List<Grid>> grids, int rank) {
        Map<Modes.Change, Grid> chosen = new LinkedHashMap<>();
        grids.forEach((change, own) -> chosen.put(change, own.get(Math.min(rank, own.size() - 1))));
        return chosen;
    }

    private static Stream<ModesResult> refusal(Modes.Mode mode, Optional<Problem> problem) {
        return problem.stream().map(found -> new ModesResult.Refused(found, mode.name(), null));
    }

    /** Why the mode has no table even without its changes, if it has none. */
    private Optional<ModesResult> alone(String mode) {
        return new Verdicts(modes.specification(mode), method, budget)
                .decide(Aim.ANY_TABLE).problems().stream()
                        .findFirst()
                        .map(problem -> new ModesResult.Refused(problem, mode, null));
    }

    /** In seconds: on the fastest core, with the margin and the dispatch, and with the longest wait for it and the job that waits. */
    static Rational leastTime(Specification mode, Task task) {
        return mode.waits().stream()
                .filter(wait -> wait.awaited().equals(task.name()))
                .map(wait -> wait.time()
                        .plus(Tasks.leastTime(mode, mode.task(wait.task()).orElseThrow())))
                .reduce(Rational.ZERO, Rational::max)
                .plus(Tasks.leastTime(mode, task));
    }

    /** A proof that a change cannot be that quick: no point lies within a job, or within a wait and its two jobs. */
    private Optional<ModesResult> impossible() {
        for (Modes.Change change : modes.changes()) {
            for (Specification mode : List.of(modes.specification(change.from()), modes.specification(change.to()))) {
                Task longest = Collections.max(mode.tasks(), Comparator.comparing(task -> leastTime(mode, task)));
                Rational least = leastTime(mode, longest).plus(modes.lead());
                if (least.isMoreThan(change.within())) {
                    boolean waited = mode.waits().stream()
                            .anyMatch(wait -> wait.awaited().equals(longest.name()));
                    return Optional.of(new ModesResult.Refused(
                            new Problem(
                                    Problem.INFEASIBLE,
                                    "The change " + change + " can take " + Quantities.time(least) + ", more than its "
                                            + Quantities.time(change.within()) + ". A job of " + longest.name() + " in "
                                            + mode.name()
                                            + (waited ? ", with the one that waits for it," : "") + " is under way for "
                                            + Quantities.time(leastTime(mode, longest))
                                            + (modes.lead().signum() == 0
                                                    ? "."
                                                    : ", and waking and switching take " + Quantities.time(modes.lead())
                                                            + "."),
                                    "Allow the change more time, or split " + longest.name() + " into shorter tasks.",
                                    List.of(longest.name()),
                                    List.of()),
                            null,
                            change));
                }
            }
        }
        return Optional.empty();
    }

    private ModesResult noPoints(@Nullable String stuck) {
        if (budget.isSpent()) {
            return new ModesResult.Refused(
                    Problem.of(
                            Problem.NO_TABLE,
                            "No tables for " + modes.name() + " were found within the time limit.",
                            "Raise the time limit."),
                    null,
                    null);
        }
        Modes.Change quickest = modes.changes().stream()
                .filter(change -> stuck == null || stuck.equals(change.from()) || stuck.equals(change.to()))
                .min(Comparator.comparing(Modes.Change::within))
                .orElse(null);
        return new ModesResult.Refused(
                Problem.of(
                        Problem.NO_TABLE,
                        "No tables for " + modes.name()
                                + " were found that have enough change points, and it is not proven that none exist."
                                + (stuck == null
                                        ? ""
                                        : " Mode " + stuck
                                                + " has a table by itself, but none was found that leaves the points free."),
                        "Allow the change" + (quickest == null ? "s" : " " + quickest)
                                + " more time, shorten the longest jobs, or leave more room before tight deadlines."),
                null,
                quickest);
    }
}
