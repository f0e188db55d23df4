package org.hms.scheduler.internal.review;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.hms.scheduler.internal.feasibility.Decimals;
import org.hms.scheduler.internal.feasibility.Explanation;
import org.hms.scheduler.internal.feasibility.Feasibility;
import org.hms.scheduler.internal.instance.BothCores;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.internal.instance.Tasks;
import org.hms.scheduler.internal.refutation.Conflict;
import org.hms.scheduler.internal.refutation.Refuter;
import org.hms.scheduler.internal.search.Aim;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.sequence.FirstTable;
import org.hms.scheduler.internal.verdicts.Lengths;
import org.hms.scheduler.internal.verdicts.Verdicts;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Room;
import org.hms.scheduler.model.Specification;
import org.jspecify.annotations.Nullable;

/**
 * Finds the {@link Room} of one task, or of all. It starts just under the limit in continuous time, which independent tasks without
 * overheads reach, and otherwise bisects between a factor with a table and one without.
 */
public final class RoomSearch {
    /** A factor has so many digits. */
    private static final int DIGITS = 4;

    /** The bisection ends where its two factors are this close. */
    private static final Rational CLOSE = Rational.of(101, 100);

    /** This close to the proven limit, what proves that says more than what the search got stuck on. */
    private static final Rational NEAR = Rational.of(105, 100);

    /** A task of a system without a table is shortened to this part at most. */
    private static final Rational SHORTEST = Rational.of(1, 100);

    private final Specification system;
    private final @Nullable String task;
    private final Aim aim;
    private final Budget budget;
    private Rational limit = Rational.ZERO;

    /** What stands in the way of the next larger factor, and of the limit. */
    private String cause = "";

    private String proven = "";

    private RoomSearch(Specification system, @Nullable String task, Aim aim, Budget budget) {
        this.system = system;
        this.task = task;
        this.aim = aim;
        this.budget = budget;
    }

    /** Of these tasks in order, where null stands for all together. They are searched on both cores. */
    public static List<Room> of(Specification system, List<@Nullable String> tasks, Budget budget) {
        Verdicts verdicts = new Verdicts(system, Method.defaultFor(system.platform()), budget);
        boolean quick = verdicts.decide(Aim.QUICK_TABLE).verdict() == Analysis.Verdict.FEASIBLE;
        boolean fits = quick || verdicts.decide(Aim.ANY_TABLE).verdict() == Analysis.Verdict.FEASIBLE;
        // The patient search is quick where the linear program serves, and takes seconds for each failure elsewhere.
        Aim aim = Specifications.isFluid(system) || fits && !quick ? Aim.ANY_TABLE : Aim.QUICK_TABLE;
        AtomicInteger next = new AtomicInteger();
        Map<Integer, Room> rooms = Collections.synchronizedMap(new TreeMap<>());
        BothCores.run(side -> {
            for (int index = next.getAndIncrement(); index < tasks.size(); index = next.getAndIncrement()) {
                budget.progress("Finding the room", (double) index / tasks.size());
                rooms.put(
                        index,
                        new RoomSearch(system, tasks.get(index), aim, new Budget(budget::isCancelled, null)).run(fits));
            }
            return side;
        });
        return List.copyOf(rooms.values());
    }

    private Specification scaled(Rational factor) {
        return system.withTasks(system.tasks().stream()
                .map(own -> task == null || own.name().equals(task) ? own.scaled(factor) : own)
                .toList());
    }

    private static Rational rounded(Rational value) {
        return Decimals.down(value, Decimals.step(value, DIGITS));
    }

    /** @param fits whether the system has a table as it is */
    private Room run(boolean fits) {
        Rational fluid = inContinuousTime();
        proven = cause;
        Rational works =
                fits ? Rational.ONE : fluid.signum() > 0 && hasTable(SHORTEST.min(fluid)) ? SHORTEST.min(fluid) : null;
        if (works == null) {
            return new Room(task, null, limit, cause);
        }
        Rational fails = fits ? fluid : fluid.min(Rational.ONE);
        // Whole ticks can take the last digit.
        for (Rational near : List.of(fails, rounded(fails.times(999).over(1000)))) {
            if (near.isMoreThan(works) && Specifications.isFluid(system) && hasTable(near)) {
                return new Room(task, near, limit, cause);
            }
        }
        while (fails.isMoreThan(works.times(CLOSE))) {
            Rational middle = rounded(Rational.of(BigDecimal.valueOf(Math.sqrt(works.toDouble() * fails.toDouble()))));
            if (hasTable(middle)) {
                works = middle;
            } else {
                fails = middle;
            }
        }
        return new Room(task, works, limit, cause);
    }

    /** The largest factor that is not proven to overload the cores in continuous time; 0 if even the shortest is. */
    private Rational inContinuousTime() {
        Rational alone = system.tasks().stream()
                .filter(own -> task == null || own.name().equals(task))
                .map(own -> own.deadline().over(Tasks.leastTime(system, own).minus(system.dispatch())))
                .reduce(Rational::min)
                .orElseThrow();
        Rational fits = rounded(alone);
        limit = fits.plus(Decimals.step(fits, DIGITS));
        cause = overload(limit).orElseThrow();
        if (overload(fits).isEmpty()) {
            return fits;
        }
        Predicate<Rational> fitting = factor -> {
            Optional<String> overload = overload(factor);
            overload.filter(found -> factor.isLessThan(limit)).ifPresent(found -> {
                limit = factor;
                cause = found;
            });
            return overload.isEmpty();
        };
        Rational low = rounded(fits.over(2));
        while (!fitting.test(low)) {
            if (low.isLessThan(SHORTEST)) {
                return Rational.ZERO;
            }
            low = rounded(low.over(2));
        }
        return Decimals.boundary(low, limit, Decimals.step(low, DIGITS), fitting);
    }

    private Optional<String> overload(Rational factor) {
        return Feasibility.overload(scaled(factor), budget).map(Problem::message);
    }

    /** If there is none, notes why. */
    private boolean hasTable(Rational factor) {
        Specification changed = scaled(factor);
        Optional<Conflict> conflict =
                Specifications.isFluid(system) ? Optional.empty() : Refuter.refute(changed, Refuter.QUICK, budget);
        if (conflict.isPresent()) {
            limit = limit.min(factor);
            proven = conflict.get().message();
            cause = proven;
            return false;
        }
        Search search = Lengths.search(changed, Method.defaultFor(system.platform()), aim, budget);
        if (!search.store().hasTable()) {
            cause = "No table was found with more"
                    + hardest(search.failure())
                            .filter(any -> factor.times(NEAR).isLessThan(limit))
                            .map(what -> "; the hardest to " + what + ".")
                            .orElse(". At the limit: " + proven);
        }
        return search.store().hasTable();
    }

    private Optional<String> hardest(FirstTable failure) {
        return Stream.concat(
                        failure.hardestTasks().stream()
                                .map(name -> "fit was " + name
                                        + Optional.of(rulesOf(name))
                                                .filter(rules -> !rules.isEmpty())
                                                .map(rules -> ", with " + rules)
                                                .orElse(", by its deadline")),
                        failure.hardestChains().stream().map(name -> "keep was " + rulesOf(name)))
                .findFirst();
    }

    private String rulesOf(String owner) {
        List<String> rules = system.rules().stream()
                .filter(rule -> rule.owner().equals(owner))
                .map(rule -> "\"" + rule + "\"")
                .toList();
        return rules.isEmpty() ? "" : Explanation.firstFew(rules);
    }
}
