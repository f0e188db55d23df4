package org.hms.scheduler.internal.review;

import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hms.scheduler.internal.check.Verifier;
import org.hms.scheduler.internal.feasibility.Explanation;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.EarlierTable;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.modes.ModeSolver;
import org.hms.scheduler.internal.search.Aim;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.strategies.Strategies;
import org.hms.scheduler.internal.verdicts.Solver;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.ModesResult;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Result;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;

/** A table for a changed model that differs from an earlier one as little as it can, with a note of what moved. */
public record Revision(Specification system, Schedule earlier, Budget budget) {
    /** A note names so many of the tasks whose jobs changed. */
    private static final int MOST_NAMED = 6;

    private static final String AFRESH =
            "No valid table was found near the earlier one, so this one is planned afresh. ";

    public Result solve() {
        Method method = Method.defaultFor(system.platform());
        Solver solver = new Solver(system, method, budget);
        Audit asItIs = Verifier.verify(system, earlier);
        if (asItIs.isValid() && earlier.proof() != null) {
            return noted(
                    new Result(
                            new Outcome.Solved(earlier, asItIs, solver.fullSpeedEnergy(earlier, asItIs), List.of()),
                            List.of()),
                    "");
        }
        Optional<Result> amended;
        try {
            amended = solver.beforeSearch().isPresent() ? Optional.empty() : amended(solver);
        } catch (Budget.TimeUp stopped) {
            amended = Optional.empty();
        }
        return amended.map(result -> noted(result, "")).orElseGet(() -> noted(solver.solve(), AFRESH));
    }

    /** The same for modes, with an earlier table for some or all of them. */
    public static ModesResult solve(Modes modes, Map<String, Schedule> earlier, Budget budget) {
        ModeSolver solver = new ModeSolver(
                modes, Method.defaultFor(modes.modes().get(0).specification().platform()), budget);
        Optional<ModesResult.Solved> amended = solver.amend(earlier);
        ModesResult result = amended.isPresent() ? amended.get() : solver.solve(Aim.OPTIMUM);
        if (!(result instanceof ModesResult.Solved solved)) {
            return result;
        }
        Map<String, Result> tables = new LinkedHashMap<>(solved.tables());
        earlier.forEach((mode, old) -> tables.computeIfPresent(
                mode,
                (name, own) -> new Revision(modes.specification(name), old, budget)
                        .noted(own, amended.isPresent() ? "" : AFRESH)));
        return new ModesResult.Solved(tables, solved.changes(), solved.audit());
    }

    /** The earlier table, as it is or with few changes, if one was found. */
    Optional<Result> amended(Solver solver) {
        Specification spanned = EarlierTable.spanned(system, earlier);
        return Optional.of(spanned)
                .filter(some -> Limits.exceeded(some).isEmpty())
                .map(some -> Search.run(some, Strategies.from(earlier), Aim.OPTIMUM, budget))
                .filter(search -> search.store().hasTable())
                .map(solver::solved);
    }

    /** The other tables that are valid for the system as they are may use less energy than its own. Gives the best of them all. */
    public static Result best(Specification system, Result own, List<Schedule> others, Budget budget) {
        ToDoubleFunction<Audit> planned =
                audit -> system.has(Feature.TYPICAL_TIMES) ? audit.typical().energy() : audit.energy();
        double power = own.solved()
                .map(solved -> planned.applyAsDouble(solved.audit())
                        / solved.schedule().horizon().toDouble())
                .orElse(Double.POSITIVE_INFINITY);
        Solver solver = new Solver(system, Method.defaultFor(system.platform()), budget);
        Schedule best = null;
        for (Schedule other : Limits.exceeded(system).isPresent() ? List.<Schedule>of() : others) {
            budget.check();
            Specification spanned = EarlierTable.spanned(system, other).withMarginInTimes();
            double its = Limits.exceeded(spanned).isPresent()
                    ? power
                    : EarlierTable.measure(spanned, other)
                            .map(audit -> planned.applyAsDouble(audit)
                                    / spanned.horizon().toDouble())
                            .orElse(power);
            best = its < power ? other : best;
            power = Math.min(power, its);
        }
        return best == null
                ? own
                : new Revision(system, best, budget).amended(solver).orElse(own);
    }

    private Result noted(Result result, String preface) {
        return result.solved()
                .map(solved -> new Result(
                        new Outcome.Solved(
                                solved.schedule(),
                                solved.audit(),
                                solved.fullSpeedEnergy(),
                                Stream.concat(Stream.of(preface + difference(solved)), solved.notes().stream())
                                        .toList()),
                        result.steps()))
                .orElse(result);
    }

    private String difference(Outcome.Solved solved) {
        Specification spanned = system.spanning(solved.schedule().horizon());
        Map<List<Object>, Set<Slice>> before = byJob(EarlierTable.slices(spanned, earlier));
        Map<List<Object>, Set<Slice>> now = byJob(solved.schedule().slices());
        Map<String, Long> changed = now.entrySet().stream()
                .filter(job -> !job.getValue().equals(before.get(job.getKey())))
                .collect(Collectors.groupingBy(
                        job -> job.getKey().get(0).toString(), TreeMap::new, Collectors.counting()));
        List<String> named = changed.entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .limit(MOST_NAMED)
                .map(task -> count(task.getValue()) + " of " + task.getKey())
                .toList();
        List<String> moved = earlier.slices().stream()
                .filter(slice -> !solved.audit()
                        .pinnedCores()
                        .getOrDefault(slice.task(), new Audit.Core(slice.cluster(), slice.core()))
                        .equals(new Audit.Core(slice.cluster(), slice.core())))
                .map(Slice::task)
                .distinct()
                .toList();
        List<String> gone = earlier.slices().stream()
                .map(Slice::task)
                .distinct()
                .filter(task -> system.task(task).isEmpty())
                .toList();
        long all = changed.values().stream().mapToLong(Long::longValue).sum();
        return (all == 0
                        ? "No job differs from the earlier table."
                        : count(all) + " of " + count(now.size()) + " jobs " + (all == 1 ? "differs" : "differ")
                                + " from the earlier table: " + String.join(", ", named)
                                + (changed.size() > named.size()
                                        ? ", and those of " + (changed.size() - named.size()) + " more tasks."
                                        : "."))
                + (gone.isEmpty() ? "" : " It no longer has " + Explanation.firstFew(gone) + ".")
                + (!moved.isEmpty()
                        ? " Pinned to another core: " + Explanation.firstFew(moved) + "."
                        : all > 0 && system.has(Feature.PINNING) ? " No pinned task moved." : "");
    }

    private static String count(long number) {
        return Explanation.count(BigInteger.valueOf(number));
    }

    private static Map<List<Object>, Set<Slice>> byJob(List<Slice> slices) {
        return slices.stream()
                .collect(Collectors.groupingBy(slice -> List.of(slice.task(), slice.job()), Collectors.toSet()));
    }
}
