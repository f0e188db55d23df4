package org.hms.scheduler.internal.verdicts;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.feasibility.Decimals;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.refutation.Refuter;
import org.hms.scheduler.internal.search.Aim;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Remedy;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/** Finds small changes to a specification that has no table. Each is offered only after a table was verified with it. */
final class TestedRemedies {
    /** So many of the tasks concerned are tried, and so many rules. */
    private static final int MOST_TASKS = 3;

    private static final int MOST_RULES = 8;

    /** A value is bisected to so many digits, which is what a user would type. */
    private static final int DIGITS = 2;

    /** A value is doubled or halved at most so often. */
    private static final int MOST_DOUBLINGS = 4;

    /** The searches together may unroll so many jobs. Each also counts as some. */
    private static final long MOST_JOBS = 400_000;

    private static final long JOBS_PER_SEARCH = 3_000;

    private final Specification system;
    private final Budget budget;
    private long searches;

    TestedRemedies(Specification system, Aim aim, Budget budget) {
        this.system = system;
        this.budget = budget;
        searches = (aim == Aim.QUICK_TABLE ? MOST_JOBS / 10 : MOST_JOBS)
                / (JOBS_PER_SEARCH
                        + system.jobCount().min(BigInteger.valueOf(MOST_JOBS)).longValueExact());
    }

    private boolean hasTable(Specification changed) {
        return searches-- > 0
                && Limits.exceeded(changed).isEmpty()
                && givesTable(changed, Method.defaultFor(system.platform()), Aim.QUICK_TABLE, budget);
    }

    /** Most changes that are tried fail, and a proof of that is much quicker than a search that finds nothing. */
    static boolean givesTable(Specification changed, Method method, Aim aim, Budget budget) {
        return !budget.isSpent()
                && (changed.rules().isEmpty()
                        || Refuter.refute(changed, Refuter.QUICK, budget).isEmpty())
                && Lengths.search(changed, method, aim, budget).store().hasTable();
    }

    boolean works(Remedy remedy) {
        return hasTable(remedy.applyTo(system));
    }

    /** For each rule a higher limit, or else its removal. */
    List<Remedy> ofRules(List<Rule> rules, int most) {
        return rules.stream()
                .sorted(Comparator.comparing(rule -> rule.limit() == null))
                .limit(MOST_RULES)
                .flatMap(rule -> ofRule(rule).stream())
                .limit(most)
                .toList();
    }

    private Optional<Remedy> ofRule(Rule rule) {
        String text = rule.toString().substring(rule.owner().length() + 1);
        Remedy removal = new Remedy(
                "Remove \"" + text + "\" from " + rule.owner(), List.of(), List.of(new Remedy.RuleChange(rule, null)));
        Rational limit = rule.limit();
        if (!works(removal)) {
            return Optional.empty();
        }
        if (limit == null || rule.keyword().equals(Rule.CORE)) {
            return Optional.of(removal);
        }
        Function<Rational, Remedy> raised = value -> new Remedy(
                "Raise the " + rule.keyword() + " of " + rule.owner() + " to " + Quantities.time(value),
                List.of(),
                List.of(new Remedy.RuleChange(rule, value)));
        Rational oneTick = Decimals.up(system.tick(), Decimals.step(system.tick(), DIGITS));
        if (limit.isLessThan(oneTick) && works(raised.apply(oneTick))) {
            return Optional.of(raised.apply(oneTick));
        }
        Rational from = limit.signum() > 0
                ? limit
                : system.task(rule.owner())
                        .map(Task::wcet)
                        .orElse(system.tick())
                        .over(4);
        return Optional.of(nearest(from, Rational.of(2), value -> works(raised.apply(value)))
                .map(raised)
                .orElse(removal));
    }

    /** A longer deadline, a shorter wcet or another core; all that work, or the first of each kind. */
    List<Remedy> ofTimes(List<String> names, boolean all) {
        List<Task> tasks = names.stream()
                .limit(MOST_TASKS)
                .flatMap(name -> system.task(name).stream())
                .toList();
        List<Remedy> found = new ArrayList<>();
        addSome(
                found,
                tasks,
                all,
                task -> change(
                        task, Remedy.Property.DEADLINE, "Extend the deadline of ", task.deadline(), Rational.of(2)));
        addSome(
                found,
                tasks,
                all,
                task -> change(task, Remedy.Property.WCET, "Shorten the wcet of ", task.wcet(), Rational.of(1, 2)));
        addSome(
                found,
                system.platform().clusters(),
                all,
                cluster -> IntStream.rangeClosed(1, 2)
                        .filter(more -> cluster.cores() <= system.tasks().size() - more)
                        .mapToObj(more -> Remedy.of(
                                "Give cluster " + cluster.name() + " " + (cluster.cores() + more) + " cores",
                                Remedy.Property.CORES,
                                cluster.name(),
                                Rational.of(cluster.cores() + more)))
                        .filter(this::works)
                        .findFirst());
        return found;
    }

    private static <T> void addSome(
            List<Remedy> found, List<T> targets, boolean all, Function<T, Optional<Remedy>> remedy) {
        for (int index = 0, before = found.size(); index < targets.size() && (all || found.size() == before); index++) {
            remedy.apply(targets.get(index)).ifPresent(found::add);
        }
    }

    private Optional<Remedy> change(Task task, Remedy.Property property, String verb, Rational from, Rational factor) {
        Function<Rational, Remedy> remedy =
                value -> Remedy.of(verb + task.name() + " to " + Quantities.time(value), property, task.name(), value);
        return nearest(from, factor, value -> works(remedy.apply(value))).map(remedy);
    }

    /** Multiplies a value that fails by the factor until one works, and bisects back. */
    private static Optional<Rational> nearest(Rational from, Rational factor, Predicate<Rational> works) {
        Rational fails = from;
        for (int turn = 0; turn < MOST_DOUBLINGS; turn++) {
            Rational step = Decimals.step(fails.min(fails.times(factor)), DIGITS);
            Rational next = Decimals.up(fails.times(factor), step);
            if (works.test(next)) {
                return Optional.of(Decimals.boundary(next, fails, step, works));
            }
            fails = next;
        }
        return Optional.empty();
    }
}
