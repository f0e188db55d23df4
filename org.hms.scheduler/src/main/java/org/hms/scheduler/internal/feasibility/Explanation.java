package org.hms.scheduler.internal.feasibility;

import java.math.BigInteger;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.sporadic.Reservations;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Remedy;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/** The words for why a system has no table. */
public final class Explanation {
    /** A message names so many tasks or rules. More would bury it. */
    public static final int MOST_NAMED = 6;

    /** A longer number is given in round terms. */
    private static final int MOST_DIGITS = 15;

    private Explanation() {}

    static Problem infeasible(Specification system, Overload overload, List<Remedy> remedies) {
        List<Integer> culprits = overload.culprits(system);
        List<String> names =
                culprits.stream().map(task -> system.tasks().get(task).name()).toList();
        String window = overload.recurring()
                ? "in every " + Quantities.time(overload.to())
                : "between " + Quantities.time(overload.from()) + " and " + Quantities.time(overload.to());
        String message;
        if (names.size() == 1) {
            message = aloneTooSlow(system, culprits.get(0), overload, window);
        } else {
            List<String> named = culprits.stream()
                    .limit(MOST_NAMED)
                    .sorted()
                    .map(task -> system.tasks().get(task).name())
                    .toList();
            Rational whole = system.platform().capacity().times(overload.to().minus(overload.from()));
            String cores = overload.capacity().isLessThan(whole) ? "the cores that they can use" : "the cores";
            message =
                    "Tasks " + list(named, names.size() - named.size()) + " need " + Quantities.time(overload.demand())
                            + " of work " + window + ", but " + cores + " can do " + capacity(overload) + ".";
        }
        return new Problem(
                Problem.INFEASIBLE,
                message,
                advice(remedies, "Shorten these tasks, or give them more time or faster cores."),
                names,
                remedies);
    }

    private static String aloneTooSlow(Specification system, int index, Overload overload, String window) {
        Task task = system.tasks().get(index);
        Rational[] gains = Speeds.gains(system.withTasks(List.of(task)))[0];
        Cluster fastest =
                system.platform().clusters().get(Arrays.asList(gains).indexOf(Collections.max(Arrays.asList(gains))));
        if (task.takes().containsKey(fastest.name())) {
            Rational time = task.timeOn(system.platform(), fastest);
            Rational jobs = overload.demand().over(task.wcet());
            return (task.kind() == Task.Kind.SINGLE ? "Job " : "Task ") + task.name() + " takes "
                    + Quantities.time(time) + " on " + fastest.name()
                    + (task.onlyOn() != null ? ", its only cluster" : ", its fastest cluster")
                    + (jobs.equals(Rational.ONE) ? "" : ", or " + Quantities.time(time.times(jobs)) + " in all")
                    + ", but that must fit " + window + ".";
        }
        String core = task.onlyOn() != null
                ? "one core of " + fastest.name() + ", its only cluster,"
                : "its fastest core, in cluster " + fastest.name() + ",";
        return (task.kind() == Task.Kind.SINGLE ? "Job " : "Task ") + task.name() + " needs "
                + Quantities.time(overload.demand()) + " of work " + window + ", but " + core + " can do "
                + capacity(overload) + ".";
    }

    private static String capacity(Overload overload) {
        Rational shown = overload.linear()
                ? overload.capacity()
                : Rational.of(overload.capacity().toDecimal(new MathContext(7)));
        String capacity = Quantities.time(shown);
        Rational lack = overload.demand().minus(overload.capacity());
        boolean looksEnough = lack.times(1_000_000).isLessThan(overload.demand());
        return looksEnough
                ? capacity + ", which is " + Quantities.time(Rational.of(lack.toDecimal(new MathContext(3))))
                        + " too little"
                : capacity;
    }

    /** Names in a sentence, with a count of those left out. */
    public static String list(List<String> names, int others) {
        if (others > 0) {
            return String.join(", ", names) + " and " + others + " more";
        }
        int last = names.size() - 1;
        return last == 0 ? names.get(0) : String.join(", ", names.subList(0, last)) + " and " + names.get(last);
    }

    /** The first few names, with a count of the others. */
    public static String firstFew(List<String> names) {
        int named = names.size() > MOST_NAMED + 1 ? MOST_NAMED : names.size();
        return list(names.subList(0, named), names.size() - named);
    }

    /** The remedies as one sentence of alternatives. */
    public static String advice(List<Remedy> remedies, String otherwise) {
        List<String> labels = remedies.stream().map(Remedy::label).toList();
        if (labels.isEmpty()) {
            return otherwise;
        }
        StringBuilder sentence = new StringBuilder(labels.get(0));
        for (String label : labels.subList(1, labels.size())) {
            sentence.append(", or ")
                    .append(Character.toLowerCase(label.charAt(0)))
                    .append(label.substring(1));
        }
        return sentence + ".";
    }

    static Problem tooLarge(Specification system, Limits.Kind limit, boolean decided, Optional<Remedy> remedy) {
        Rational horizon = system.horizon();
        String length =
                horizon.ceil().bitLength() > 3 * MOST_DIGITS ? count(horizon.ceil()) + " s" : Quantities.time(horizon);
        boolean jobs = limit == Limits.Kind.JOBS;
        String message = "The table of " + system.name() + " would hold "
                + (jobs
                        ? count(system.jobCount()) + " jobs"
                        : count(horizon.over(system.tick()).ceil()) + " ticks")
                + " over " + length + "; the limit is "
                + count(BigInteger.valueOf(jobs ? Limits.mostJobs(system.platform()) : Limits.mostTicks(system))) + "."
                + (decided ? "" : " Whether the tasks fit could not be decided at this size.");
        List<Remedy> remedies = remedy.stream().toList();
        String otherwise = jobs
                ? "Choose periods with more common factors, and keep single jobs' deadlines early."
                : "Choose a longer tick or shorter periods.";
        return new Problem(Problem.TOO_LARGE, message, advice(remedies, otherwise), List.of(), remedies);
    }

    /** A number with separators, or in round terms if it is huge. */
    public static String count(BigInteger number) {
        String digits = number.toString();
        return digits.length() > MOST_DIGITS + 1
                ? "about " + digits.charAt(0) + "." + digits.charAt(1) + "e" + (digits.length() - 1)
                : String.format(Locale.ROOT, "%,d", number);
    }

    static Problem undecided(Specification system) {
        if (system.has(Feature.SPORADIC)) {
            return Reservations.failure(system);
        }
        return Problem.of(
                Problem.NO_TABLE,
                "It could not be decided whether the tasks of " + system.name()
                        + " fit: the system is too large, or too close to its limit, for an exact answer.",
                "Leave a little more headroom, or choose periods with a shorter hyperperiod.");
    }
}
