package org.hms.scheduler.internal.feasibility;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Remedy;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/** Finds a longer tick, or slightly shorter periods with a small hyperperiod, for a system whose table is too large. */
final class SmallerTable {

    /** A table of this size suits firmware, so it is preferred to one that merely fits the limit. */
    private static final long HANDY_JOBS = 20_000;

    /** Each candidate takes a feasibility test, and the later ones are no milder. */
    private static final int MOST_TESTED = 3;

    /** In steps of the periods. The candidates up to here are some thousands. */
    private static final long LARGEST_MULTIPLE = 1_000_000_000L;

    /** Numbers of these factors have many divisors to choose periods from. */
    private static final int[] PRIMES = {2, 3, 5, 7, 11};

    /** How much of each period must remain, from the mildest change on. */
    private static final double[] KEPT = {0.95, 0.9, 0.8, 0.5};

    /** Periods that all divide one hyperperiod, in steps of a power of ten. */
    private record Candidate(long[] periods, double kept, double jobs) {}

    private SmallerTable() {}

    /** A feasible system stays feasible. */
    static Optional<Remedy> remedy(Specification system, Limits.Kind limit, Analysis.Verdict verdict, Monitor monitor) {
        Predicate<Remedy> works = remedy -> {
            Specification changed = remedy.applyTo(system);
            return Limits.exceeded(changed).isEmpty()
                    && (verdict == Analysis.Verdict.INFEASIBLE || Feasibility.fits(changed, monitor));
        };
        if (limit == Limits.Kind.TICKS) {
            Rational tick = Decimals.step(system.horizon().over(Limits.mostTicks(system)), 1)
                    .times(10);
            return Optional.of(Feasibility.tickRemedy(system, tick)).filter(works);
        }
        if (system.hyperperiod().signum() > 0
                && Limits.exceeded(system.withTick(TaskSystem.DEFAULT_TICK)).isEmpty()) {
            // The tick does not divide the periods, and has lengthened the horizon.
            Rational tick = Decimals.step(system.tick(), 1);
            while (!system.hyperperiod().lcm(TaskSystem.DEFAULT_TICK).over(tick).isInteger()) {
                tick = tick.over(10);
            }
            return Optional.of(Feasibility.tickRemedy(system, tick)).filter(works);
        }
        return shorterPeriods(system, works, monitor);
    }

    private static Optional<Remedy> shorterPeriods(Specification system, Predicate<Remedy> works, Monitor monitor) {
        List<Task> tasks = system.tasks().stream()
                .filter(task -> task.kind() != Task.Kind.SINGLE)
                .toList();
        if (tasks.isEmpty()) {
            return Optional.empty();
        }
        Rational shortest = Collections.min(tasks.stream().map(Task::period).toList());
        Rational step = Decimals.up(Decimals.step(shortest, 2), system.tick());
        Rational longest = Collections.max(tasks.stream().map(Task::period).toList());
        if (longest.over(step).isMoreThan(Rational.of(LARGEST_MULTIPLE))
                || shortest.isLessThan(step)
                || step.toExactDecimal().isEmpty()) {
            return Optional.empty();
        }
        double[] periods = tasks.stream()
                .mapToDouble(task -> task.period().over(step).toDouble())
                .toArray();
        long most = Math.min(LARGEST_MULTIPLE, 200 * longest.over(step).ceil().longValue());
        List<Long> smooth = smoothNumbers(most);
        List<Candidate> candidates = new ArrayList<>();
        for (long hyperperiod : smooth) {
            monitor.check();
            if (hyperperiod >= most / 400 && (most < 100_000 || hyperperiod % 60 == 0)) {
                candidates.add(candidate(periods, hyperperiod, smooth));
            }
        }
        candidates.sort(Comparator.comparingDouble(Candidate::jobs));
        for (long jobs : new long[] {HANDY_JOBS, Limits.mostJobs(system.platform())}) {
            for (double kept : KEPT) {
                Optional<Remedy> found = candidates.stream()
                        .filter(candidate -> candidate.kept >= kept && candidate.jobs <= jobs)
                        .limit(MOST_TESTED)
                        .map(candidate -> remedy(system, tasks, candidate, step))
                        .filter(works)
                        .findFirst();
                if (found.isPresent()) {
                    return found;
                }
            }
        }
        // A nearly full system can bear only the mildest change.
        return candidates.stream()
                .filter(candidate -> candidate.jobs <= Limits.mostJobs(system.platform()))
                .max(Comparator.comparingDouble(Candidate::kept))
                .map(candidate -> remedy(system, tasks, candidate, step))
                .filter(works);
    }

    private static List<Long> smoothNumbers(long most) {
        List<Long> numbers = new ArrayList<>(List.of(1L));
        for (int prime : PRIMES) {
            for (int index = 0; index < numbers.size(); index++) {
                long multiple = numbers.get(index) * prime;
                if (multiple <= most && (prime < 7 || numbers.get(index) % prime != 0)) {
                    numbers.add(multiple);
                }
            }
        }
        Collections.sort(numbers);
        return numbers;
    }

    private static Candidate candidate(double[] periods, long hyperperiod, List<Long> smooth) {
        long[] divisors = smooth.stream()
                .mapToLong(Long::longValue)
                .takeWhile(n -> n <= hyperperiod)
                .filter(n -> hyperperiod % n == 0)
                .toArray();
        long[] chosen = new long[periods.length];
        double kept = 1;
        double jobs = 0;
        for (int task = 0; task < periods.length; task++) {
            int found = Arrays.binarySearch(divisors, (long) periods[task]);
            chosen[task] = divisors[found >= 0 ? found : -found - 2];
            kept = Math.min(kept, chosen[task] / periods[task]);
            jobs += (double) hyperperiod / chosen[task];
        }
        return new Candidate(chosen, kept, jobs);
    }

    private static Remedy remedy(Specification system, List<Task> tasks, Candidate candidate, Rational step) {
        List<Remedy.Change> changes = new ArrayList<>();
        for (int index = 0; index < tasks.size(); index++) {
            Rational period = step.times(candidate.periods[index]);
            if (!period.equals(tasks.get(index).period())) {
                changes.addAll(periodChanges(tasks.get(index), period));
            }
        }
        if (changes.isEmpty()) {
            return Remedy.of("", changes);
        }
        Specification changed = Remedy.of("", changes).applyTo(system);
        String periods = summary(changes.stream()
                .filter(change -> change.property() == Remedy.Property.PERIOD)
                .toList());
        return Remedy.of(
                "Shorten the period of " + periods + ", for " + Explanation.count(changed.jobCount()) + " jobs over "
                        + Quantities.time(changed.horizon()),
                changes);
    }

    /** A new period, and the same deadline if it was at the period. */
    static List<Remedy.Change> periodChanges(Task task, Rational period) {
        Remedy.Change change = new Remedy.Change(Remedy.Property.PERIOD, task.name(), period);
        return task.deadline().equals(task.period())
                ? List.of(change, new Remedy.Change(Remedy.Property.DEADLINE, task.name(), period))
                : List.of(change);
    }

    /** Such as "a to 6 ms and b to 10 ms". */
    static String summary(List<Remedy.Change> changes) {
        List<String> listed = changes.stream()
                .limit(Explanation.MOST_NAMED)
                .map(change -> change.target() + " to " + Quantities.time(change.value()))
                .toList();
        return Explanation.list(listed, changes.size() - listed.size());
    }
}
