package org.hms.scheduler.internal.verdicts;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hms.scheduler.internal.feasibility.Decimals;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.internal.refutation.Refuter;
import org.hms.scheduler.internal.search.Aim;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Interrupt;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Remedy;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.Wait;

/** Finds small changes to a specification that has no table. Each is offered only after a table was verified with it. */
final class TestedRemedies {
    /** So many of the tasks concerned are tried, and so many rules. */
    private static final int MOST_TASKS = 3;

    private static final int MOST_RULES = 8;

    /** A value is bisected to so many digits, which is what a user would type. */
    private static final int DIGITS = 2;

    /** A value is doubled or halved at most so often. */
    private static final int MOST_DOUBLINGS = 4;

    private static final Rational TWICE = Rational.of(2);
    private static final Rational HALF = Rational.of(1, 2);

    /** The searches together may unroll so many jobs. Each search, and each task in it, also counts as some. */
    private static final long MOST_JOBS = 400_000;

    private static final long JOBS_PER_SEARCH = 3_000;
    private static final long JOBS_PER_TASK = 10;

    private final Specification system;
    private final Budget budget;
    private long searches;

    TestedRemedies(Specification system, Aim aim, Budget budget) {
        this.system = system;
        this.budget = budget;
        searches = (aim == Aim.QUICK_TABLE ? MOST_JOBS / 10 : MOST_JOBS)
                / (JOBS_PER_SEARCH
                        + JOBS_PER_TASK * system.tasks().size()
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
                && (!Specifications.hasRules(changed)
                        || Refuter.refute(changed, Refuter.QUICK, budget).isEmpty())
                && Lengths.search(changed, method, aim, budget).store().hasTable();
    }

    boolean works(Remedy remedy) {
        return hasTable(remedy.applyTo(system));
    }

    /** For each rule a higher limit, or else its removal. A precedence with a wait stays, since a shorter wait is the smaller change. */
    List<Remedy> ofRules(List<Rule> rules, int most) {
        Set<Rule> waited = system.waits().stream().map(Wait::precedence).collect(Collectors.toSet());
        return rules.stream()
                .filter(rule -> !waited.contains(rule))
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
        if (limit == null || rule.keyword().equals(Rule.CORE) || rule.isOfFrequency()) {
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
        return Optional.of(nearest(from, TWICE, value -> works(raised.apply(value)))
                .map(raised)
                .orElse(removal));
    }

    /** A change to an interrupt, a longer deadline, a shorter wait, margin or wcet, or another core; all that work, or the first of each kind. */
    List<Remedy> ofTimes(List<String> names, boolean all) {
        List<Task> tasks = names.stream()
                .limit(MOST_TASKS)
                .flatMap(name -> system.task(name).stream())
                .toList();
        List<Interrupt> named = system.interrupts().stream()
                .filter(interrupt -> names.contains(interrupt.name()))
                .sorted(Comparator.comparingInt(interrupt -> names.indexOf(interrupt.name())))
                .limit(MOST_TASKS)
                .toList();
        List<Remedy> found = new ArrayList<>();
        addSome(found, named, all, this::firstInPriority);
        addSome(
                found,
                named,
                all,
                interrupt -> change(
                        interrupt.name(),
                        Remedy.Property.DEADLINE,
                        "Extend the deadline of ",
                        interrupt.deadline(),
                        TWICE));
        addSome(
                found,
                named,
                all,
                interrupt -> change(
                        interrupt.name(), Remedy.Property.PERIOD, "Lengthen the gap of ", interrupt.gap(), TWICE));
        addSome(
                found,
                tasks,
                all,
                task -> change(
                        task.name(), Remedy.Property.DEADLINE, "Extend the deadline of ", task.deadline(), TWICE));
        addSome(
                found,
                system.waits().stream()
                        .filter(wait -> wait.time().signum() > 0 && !Collections.disjoint(wait.tasks(), names))
                        .limit(MOST_TASKS)
                        .toList(),
                all,
                wait -> change(wait.task(), Remedy.Property.WAIT, "Shorten the wait of ", wait.time(), HALF));
        lowerMargin().ifPresent(found::add);
        addSome(
                found,
                tasks,
                all,
                task -> change(task.name(), Remedy.Property.WCET, "Shorten the wcet of ", task.wcet(), HALF));
        addSome(
                found,
                named.isEmpty() ? system.interrupts().stream().limit(MOST_TASKS).toList() : named,
                all,
                interrupt ->
                        change(interrupt.name(), Remedy.Property.WCET, "Shorten the wcet of ", interrupt.wcet(), HALF));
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

    private Optional<Remedy> firstInPriority(Interrupt interrupt) {
        long priority = 1L
                + system.interrupts().stream()
                        .filter(other -> !other.equals(interrupt))
                        .mapToInt(Interrupt::priority)
                        .max()
                        .orElse(-1);
        return Optional.of(Remedy.of(
                        "Give " + interrupt.name() + " priority " + priority,
                        Remedy.Property.PRIORITY,
                        interrupt.name(),
                        Rational.of(priority)))
                .filter(remedy -> priority > interrupt.priority() && priority <= Integer.MAX_VALUE && works(remedy));
    }

    private Optional<Remedy> lowerMargin() {
        Function<Rational, Remedy> remedy = share -> Remedy.of(
                "Lower the margin to " + Quantities.percent(share), Remedy.Property.MARGIN, system.name(), share);
        return system.has(Feature.MARGIN) && works(remedy.apply(Rational.ZERO))
                ? Optional.of(remedy.apply(nearest(system.margin(), HALF, share -> works(remedy.apply(share)))
                        .orElse(Rational.ZERO)))
                : Optional.empty();
    }

    private Optional<Remedy> change(
            String name, Remedy.Property property, String verb, Rational from, Rational factor) {
        Function<Rational, Remedy> remedy =
                value -> Remedy.of(verb + name + " to " + Quantities.time(value), property, name, value);
        return nearest(from, factor, value -> works(remedy.apply(value))).map(remedy);
    }

    /** Multiplies a value that fails by the factor until one works, and bisects back. */
    private static Optional<Rational> nearest(Rational from, Rational factor, Predicate<Rational> works) {
        Rational furthest = Stream.iterate(from, factor::times)
                .skip(MOST_DOUBLINGS)
                .findFirst()
                .orElseThrow();
        // Most changes are of no use at all, which one try shows.
        if (!works.test(Decimals.up(furthest, Decimals.step(furthest, DIGITS)))) {
            return Optional.empty();
        }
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
