package org.hms.scheduler.internal.feasibility;

import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Remedy;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/** Finds the smallest changes that make an overloaded system fit. Each is tested before it is offered. */
final class Remedies {

    /** So many that only the tick limits a value. */
    static final int ALL_DIGITS = 40;

    /** A remedy's value has as many digits as a user would type. */
    private static final int DIGITS = 4;

    /** Fewer digits take fewer tests, where each test is slow. */
    private static final int QUICK_DIGITS = 2;

    /** Up to here the dozens of tests behind a remedy fit between keystrokes. */
    private static final int QUICK_JOBS = 400;

    /** The same where each test is a linear program. */
    private static final int QUICK_UNRELATED_JOBS = 40;

    /** Only the largest demands are likely to help on their own. */
    private static final int MOST_TASKS = 4;

    /** Newton's method and halving need far fewer steps; this only ends them. */
    private static final int MOST_STEPS = 40;

    /** A deadline ten million times as long is no remedy. */
    private static final int MOST_DOUBLINGS = 24;

    /** A longer period may make the table so many times as long, since it has to fit in firmware. */
    private static final long MOST_TABLE_GROWTH = 4;

    private final Specification system;
    private final Monitor monitor;
    /** The tick if it is a decimal, so that a remedy can be written down. */
    private final Rational grain;

    Remedies(Specification system, Monitor monitor) {
        this.system = system;
        this.monitor = monitor;
        grain = system.tick().toExactDecimal().isPresent() ? system.tick() : TaskSystem.DEFAULT_TICK;
    }

    /** Up to three remedies, as quickly as the verdict itself. */
    List<Remedy> few(Overload overload) {
        List<Integer> culprits = overload.culprits(system);
        List<Remedy> found = new ArrayList<>();
        boolean small =
                system.jobCount().compareTo(BigInteger.valueOf(overload.linear() ? QUICK_JOBS : QUICK_UNRELATED_JOBS))
                        <= 0;
        if (small) {
            first(culprits, MOST_TASKS, this::longerDeadline).ifPresent(found::add);
        }
        first(culprits, small ? MOST_TASKS : 1, task -> shorterWcet(task, overload, small ? DIGITS : QUICK_DIGITS))
                .ifPresent(found::add);
        if (small && culprits.size() > 1) {
            moreCores().stream().findFirst().ifPresent(found::add);
        }
        return found.isEmpty() ? sweeping(overload).stream().toList() : found;
    }

    List<Remedy> all(Overload overload) {
        List<Remedy> found = new ArrayList<>();
        for (int task : overload.culprits(system).stream().limit(MOST_TASKS).toList()) {
            longerDeadline(task).ifPresent(found::add);
            longerPeriod(task).ifPresent(found::add);
            shorterWcet(task, overload, DIGITS).ifPresent(found::add);
        }
        found.addAll(moreCores());
        return found.isEmpty() ? sweeping(overload).stream().toList() : found;
    }

    private static Optional<Remedy> first(List<Integer> tasks, int most, IntFunction<Optional<Remedy>> remedy) {
        return tasks.stream()
                .limit(most)
                .map(remedy::apply)
                .flatMap(Optional::stream)
                .findFirst();
    }

    private boolean works(Remedy remedy) {
        return Feasibility.fits(remedy.applyTo(system), monitor);
    }

    private Rational step(Rational value, int digits) {
        Rational step = Decimals.step(value, digits);
        return step.isMoreThan(grain) && step.over(grain).isInteger() ? step : Decimals.up(step, grain);
    }

    private Optional<Remedy> longerDeadline(int index) {
        Task task = system.tasks().get(index);
        Function<Rational, Remedy> remedy = value -> Remedy.of(
                "Extend the deadline of " + task.name() + " to " + Quantities.time(value),
                Remedy.Property.DEADLINE,
                task.name(),
                value);
        Rational longest = task.kind() == Task.Kind.SINGLE
                ? system.horizon().plus(task.wcet()).times(64)
                : system.hyperperiod().min(task.period().times(1000));
        if (task.kind() != Task.Kind.SINGLE && !works(remedy.apply(longest))) {
            return Optional.empty();
        }
        Rational fails = task.deadline();
        for (int doubling = 0; doubling < MOST_DOUBLINGS && fails.isLessThan(longest); doubling++) {
            Rational step = step(fails, DIGITS);
            Rational longer = Decimals.up(fails.times(2), step);
            if (works(remedy.apply(longer))) {
                return Optional.of(
                        remedy.apply(Decimals.boundary(longer, fails, step, value -> works(remedy.apply(value)))));
            }
            fails = longer;
        }
        return Optional.empty();
    }

    /** The least of the round periods that keep the table small. A deadline at the period moves with it. */
    private Optional<Remedy> longerPeriod(int index) {
        Task task = system.tasks().get(index);
        if (task.kind() == Task.Kind.SINGLE) {
            return Optional.empty();
        }
        List<Remedy> candidates = new ArrayList<>();
        Rational period = task.period();
        while (period.isLessThan(task.period().times(100))) {
            monitor.check();
            Rational step = step(
                    period,
                    period.isLessThan(task.period().times(2)) && system.tasks().size() < 50 ? 3 : 2);
            period = Decimals.down(period, step).plus(step);
            String label = "Extend the " + (task.kind() == Task.Kind.SPORADIC ? "gap" : "period") + " of " + task.name()
                    + " to " + Quantities.time(period);
            Remedy candidate = Remedy.of(label, SmallerTable.periodChanges(task, period));
            if (!candidate
                    .applyTo(system)
                    .horizon()
                    .isMoreThan(system.horizon().times(MOST_TABLE_GROWTH).max(period))) {
                candidates.add(candidate);
            }
        }
        Predicate<Rational> test =
                position -> works(candidates.get(position.floor().intValue()));
        Rational last = Rational.of(candidates.size() - 1);
        if (candidates.isEmpty() || !test.test(last)) {
            return Optional.empty();
        }
        return Optional.of(candidates.get(Decimals.boundary(last, Rational.of(-1), Rational.ONE, test)
                .floor()
                .intValue()));
    }

    private Optional<Remedy> shorterWcet(int index, Overload overload, int digits) {
        Task task = system.tasks().get(index);
        return descend(index, overload.linear() ? relieved(index, task.wcet(), overload, digits) : task.wcet(), digits)
                .filter(wcet -> wcet.isLessThan(task.wcet()))
                .map(wcet -> Remedy.of(
                        "Shorten the wcet of " + task.name() + " to " + Quantities.time(wcet),
                        Remedy.Property.WCET,
                        task.name(),
                        wcet));
    }

    Optional<Rational> largestWcet(int index, int digits) {
        // Beyond this, a task can fit only through clusters on which its wcet does not count.
        Task task = system.tasks().get(index);
        Rational ceiling = Decimals.up(task.deadline().times(task.takes().isEmpty() ? 2 : 1000), grain);
        return descend(index, ceiling, digits).filter(wcet -> wcet.isLessThan(ceiling));
    }

    private Specification withWcet(int index, Rational wcet) {
        List<Task> tasks = new ArrayList<>(system.tasks());
        tasks.set(index, tasks.get(index).withWcet(wcet));
        return system.withTasks(tasks);
    }

    /** Newton's method: each overload tells how much less would just relieve it. Bisects where that is not known. */
    private Optional<Rational> descend(int index, Rational from, int digits) {
        Rational wcet = from;
        for (int step = 0; step < MOST_STEPS && wcet.signum() > 0; step++) {
            Headroom headroom = Feasibility.headroom(withWcet(index, wcet), false, monitor);
            if (headroom.verdict() == Analysis.Verdict.FEASIBLE) {
                return Optional.of(wcet);
            }
            Overload overload = headroom.limit();
            if (!overload.isOverloaded() || !overload.linear()) {
                return bisect(index, wcet, Math.min(digits, DIGITS));
            }
            wcet = relieved(index, wcet, overload, digits);
        }
        return Optional.empty();
    }

    /** The task's wcet that just relieves a linear overload; 0 or less if none does. */
    private Rational relieved(int index, Rational wcet, Overload overload, int digits) {
        Rational jobs = overload.jobs().getOrDefault(index, Rational.ZERO);
        Rational less = jobs.signum() > 0
                ? wcet.minus(overload.demand().minus(overload.capacity()).over(jobs))
                : Rational.ZERO;
        return less.signum() > 0 ? Decimals.down(less, step(less, digits)) : less;
    }

    private Optional<Rational> bisect(int index, Rational tooMuch, int digits) {
        Predicate<Rational> fits = wcet -> wcet.signum() > 0 && Feasibility.fits(withWcet(index, wcet), monitor);
        if (!fits.test(grain)) {
            return Optional.empty();
        }
        Rational fails = tooMuch;
        for (int halving = 0; halving < MOST_STEPS; halving++) {
            Rational step = step(fails.over(2), digits);
            Rational half = Decimals.down(fails.over(2), step);
            if (half.signum() == 0) {
                break;
            }
            if (fits.test(half)) {
                return Optional.of(Decimals.boundary(half, fails, step, fits));
            }
            fails = half;
        }
        return Optional.of(grain);
    }

    private List<Remedy> moreCores() {
        List<Remedy> found = new ArrayList<>();
        for (Cluster cluster : system.platform().clusters()) {
            Function<Rational, Remedy> remedy = cores -> Remedy.of(
                    "Give cluster " + cluster.name() + " " + cores + " cores",
                    Remedy.Property.CORES,
                    cluster.name(),
                    cores);
            Rational enough = Rational.of(system.tasks().size());
            if (cluster.cores() < system.tasks().size() && works(remedy.apply(enough))) {
                found.add(remedy.apply(Decimals.boundary(
                        enough, Rational.of(cluster.cores()), Rational.ONE, cores -> works(remedy.apply(cores)))));
            }
        }
        return found;
    }

    /** Where no single change helps: shortens the tasks of one overload after another, or else slows everything down. */
    private Optional<Remedy> sweeping(Overload overload) {
        Map<String, Rational> wcets = new LinkedHashMap<>();
        Specification changed = system;
        for (int step = 0; step < MOST_STEPS; step++) {
            Headroom headroom = step == 0 ? Headroom.atMost(overload) : Feasibility.headroom(changed, false, monitor);
            if (headroom.verdict() == Analysis.Verdict.FEASIBLE) {
                return Optional.of(shorterWcets(wcets));
            }
            if (!headroom.limit().isOverloaded()) {
                break;
            }
            for (int index : headroom.limit().jobs().keySet()) {
                Task task = changed.tasks().get(index);
                wcets.put(
                        task.name(),
                        Rational.of(task.wcet()
                                .times(headroom.limit().ratio())
                                .toDecimal(new MathContext(QUICK_DIGITS, RoundingMode.FLOOR))));
            }
            changed = shorterWcets(wcets).applyTo(system);
        }
        return slowerRates();
    }

    private static Remedy shorterWcets(Map<String, Rational> wcets) {
        List<Remedy.Change> changes = wcets.entrySet().stream()
                .map(task -> new Remedy.Change(Remedy.Property.WCET, task.getKey(), task.getValue()))
                .toList();
        return Remedy.of("Shorten the wcet of " + SmallerTable.summary(changes), changes);
    }

    private Optional<Remedy> slowerRates() {
        Rational headroom = new HeadroomSearch(system, monitor).byDensity();
        if (headroom.signum() == 0) {
            return Optional.empty();
        }
        Rational factor =
                Rational.of(Rational.ONE.over(headroom).toDecimal(new MathContext(QUICK_DIGITS, RoundingMode.CEILING)));
        List<Remedy.Change> changes = new ArrayList<>();
        for (Task task : system.tasks()) {
            changes.add(new Remedy.Change(
                    Remedy.Property.DEADLINE,
                    task.name(),
                    Decimals.up(task.deadline().times(factor), grain)));
            if (task.kind() != Task.Kind.SINGLE) {
                changes.add(new Remedy.Change(
                        Remedy.Property.PERIOD,
                        task.name(),
                        Decimals.up(task.period().times(factor), grain)));
            }
        }
        return Optional.of(Remedy.of("Multiply every period and deadline by " + factor, changes))
                .filter(this::works);
    }
}
