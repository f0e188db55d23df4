package org.hms.scheduler.internal.refutation;

import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hms.scheduler.internal.feasibility.Explanation;
import org.hms.scheduler.internal.instance.Chip;
import org.hms.scheduler.internal.instance.Demand;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.internal.instance.InterruptTerms;
import org.hms.scheduler.internal.instance.Threat;
import org.hms.scheduler.model.Interrupt;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/** The words for each kind of {@link Conflict}. */
final class Reasons {
    private final Instance instance;

    Reasons(Instance instance) {
        this.instance = instance;
    }

    private String time(long ticks) {
        return Quantities.time(instance.system.tick().times(ticks));
    }

    private List<String> names(Collection<Integer> jobs) {
        return jobs.stream().map(job -> instance.demandOf(job).name).distinct().toList();
    }

    /** What the least times count besides the work, if anything. */
    private String counting(Collection<Integer> jobs) {
        Specification system = instance.system;
        boolean rounded = jobs.stream()
                .map(job -> system.tasks().get(instance.taskOf[job]))
                .distinct()
                .anyMatch(task -> !system.platform().clusters().stream()
                        .filter(task::mayRunOn)
                        .map(cluster -> task.timeOn(system.platform(), cluster))
                        .min(Comparator.naturalOrder())
                        .orElseThrow()
                        .plus(system.dispatch())
                        .over(system.tick())
                        .isInteger());
        List<String> counted = new ArrayList<>(system.dispatch().signum() > 0 ? List.of("dispatching") : List.of());
        system.interrupts().stream()
                .filter(interrupt ->
                        jobs.stream().map(instance::demandOf).anyMatch(demand -> isExposed(demand, interrupt)))
                .forEach(interrupt -> counted.add(interrupt.toString()));
        return (counted.isEmpty() ? "" : " with " + Explanation.firstFew(counted))
                + (rounded ? " in whole ticks of " + time(1) : "");
    }

    /** Whether the task's least time counts the interrupt: it may run there, and on no core of that cluster without any. */
    private boolean isExposed(Demand demand, Interrupt interrupt) {
        Chip chip = instance.chip;
        int at = chip.core(interrupt.core());
        return demand.mayUse(at)
                && IntStream.range(0, chip.cores)
                        .noneMatch(core -> chip.clusterOf[core] == chip.clusterOf[at]
                                && demand.mayUse(core)
                                && chip.threat[core] == Threat.NONE);
    }

    /** For an interrupt that is late at the top frequency, with no sleep. */
    static Conflict late(Specification system, Interrupt interrupt) {
        InterruptTerms.Term term =
                InterruptTerms.quickest(system).of(interrupt.core().cluster()).orElseThrow();
        Rational response = term.response(system, interrupt, interrupt.priority());
        boolean overdue = response.isMoreThan(interrupt.deadline());
        List<Interrupt> ahead = system.interrupts().stream()
                .filter(other -> !other.equals(interrupt)
                        && other.core().equals(interrupt.core())
                        && (!overdue || other.priority() >= interrupt.priority()))
                .toList();
        List<String> parts = new ArrayList<>(List.of(Quantities.time(term.time(system, interrupt)) + " of its own"));
        ahead.forEach(other -> parts.add(Quantities.time(term.time(system, other)) + " for " + other.name()));
        if (system.dispatch().signum() > 0) {
            parts.add(Quantities.time(system.dispatch()) + " for the dispatcher");
        }
        String cause = overdue
                ? " can take " + Quantities.time(response) + " to be served, but is due in "
                        + Quantities.time(interrupt.deadline())
                : " can come every " + Quantities.time(interrupt.gap()) + ", but its core can be held for "
                        + Quantities.time(term.latency(system, interrupt));
        return new Conflict(
                "Interrupt " + interrupt.name() + cause
                        + (parts.size() > 1 ? ": " + Explanation.firstFew(parts) + "." : "."),
                Stream.concat(Stream.of(interrupt), ahead.stream())
                        .map(Interrupt::name)
                        .toList(),
                true);
    }

    /** For a task whose start jitter is less than the latency of each core that it may use. */
    Conflict delayed(int task) {
        Demand demand = instance.demands[task];
        Rational latency = IntStream.range(0, instance.chip.cores)
                .filter(demand::mayUse)
                .mapToObj(core -> instance.chip.threat[core].latency)
                .reduce(Rational::min)
                .orElseThrow();
        return new Conflict(
                "Interrupts can delay the start of " + demand.name + " by " + Quantities.time(latency)
                        + ", so its start jitter cannot be "
                        + Quantities.time(instance.system
                                .limit(Rule.START_JITTER, demand.name)
                                .orElseThrow()) + ".",
                List.of(demand.name),
                true);
    }

    String core(int core) {
        String cluster = instance.chip.names[instance.chip.clusterOf[core]];
        return instance.chip.coresOf(instance.chip.clusterOf[core]) == 1
                ? "the core of " + cluster
                : "core " + instance.chip.number[core] + " of " + cluster;
    }

    Conflict cycle(List<Integer> jobs) {
        List<String> names = names(jobs);
        return new Conflict(
                names.size() == 1
                        ? "Task " + names.get(0) + " comes after itself, so it can never start."
                        : "Tasks " + Explanation.firstFew(names)
                                + " wait for each other in a circle, so none of them can start.",
                names,
                true);
    }

    /** Takes jobs that run in a row, from a time on, with the waits between them, and when the last must end. */
    Conflict path(List<Integer> jobs, long from, long length, long waits, long until) {
        int last = jobs.get(jobs.size() - 1);
        List<String> names = names(jobs);
        String name = instance.demandOf(last).name;
        boolean plain = until == instance.due[last] && until - instance.release[last] != 2 * instance.horizon + 1;
        String message = jobs.size() == 1
                ? "Task " + name + " takes " + time(length) + counting(jobs) + ", but has only the time from "
                        + time(from) + " to " + time(until) + "."
                : "Tasks " + Explanation.firstFew(names) + " run in a row and take " + time(length) + counting(jobs)
                        + (waits == 0 ? "" : ", " + time(waits) + " of it waiting")
                        + (from == 0 ? "" : " from " + time(from) + " on") + ", but " + name
                        + (plain ? " is due at " : " must end by ") + time(until) + ".";
        return new Conflict(
                message,
                Stream.concat(Stream.of(name), names.stream()).distinct().toList(),
                plain && jobs.size() > 1);
    }

    /** @param place such as "resource bus" */
    Conflict overload(
            List<Integer> jobs, String place, boolean resource, long from, long to, long demand, long supply) {
        List<String> names = names(jobs);
        boolean plain = jobs.stream().allMatch(job -> instance.due[job] - instance.release[job] <= to - from);
        return new Conflict(
                (names.size() == 1
                                ? "Task " + names.get(0) + " needs "
                                : "Tasks " + Explanation.firstFew(names) + " need ")
                        + place
                        + " for " + time(demand) + counting(jobs) + " between " + time(from) + " and " + time(to)
                        + ", where there is only " + time(supply) + ".",
                names,
                resource && plain);
    }

    Conflict blocked(int job, long length, Collection<Integer> others, String place) {
        String name = instance.demandOf(job).name;
        List<String> names = names(others);
        return new Conflict(
                "Task " + name + " needs " + place + " for " + time(length) + " without a break, but "
                        + Explanation.firstFew(names) + (names.size() == 1 ? " leaves" : " leave")
                        + " no gap that long.",
                Stream.concat(Stream.of(name), names.stream()).distinct().toList(),
                false);
    }

    Conflict periodOffTick(int index) {
        Task task = instance.system.tasks().get(index);
        String ticks = task.period()
                .over(instance.system.tick())
                .toDecimal(MathContext.DECIMAL32)
                .toPlainString();
        return new Conflict(
                "The period of " + task.name() + " is " + ticks + " ticks of " + time(1)
                        + ", and a job starts on a whole tick. So its start jitter cannot be "
                        + Quantities.time(instance.system
                                .limit(Rule.START_JITTER, task.name())
                                .orElseThrow()) + ".",
                List.of(task.name()),
                true);
    }

    Conflict noTimes(int job) {
        String name = instance.demandOf(job).name;
        return new Conflict("No core and start time are left for task " + name + ".", List.of(name), false);
    }

    /** @param waiting the task whose period an event may have to wait for, or -1 if the windows give the latency */
    Conflict slow(Instance.BoundedChain chain, boolean reaction, long least, int waiting) {
        String why = waiting < 0
                ? "."
                : reaction
                        ? ": an event may wait " + time(period(waiting)) + " for the next job of "
                                + instance.demands[waiting].name + ", and its tasks then take "
                                + time(least - period(waiting)) + "."
                        : ": its tasks take that long in a row.";
        String kind = reaction ? Rule.REACTION : Rule.AGE;
        return new Conflict(
                "The " + kind + " of chain " + chain.name() + " is at least " + time(least) + ", over its bound of "
                        + Quantities.time(
                                instance.system.limit(kind, chain.name()).orElseThrow()) + why,
                Arrays.stream(chain.tasks())
                        .mapToObj(task -> instance.demands[task].name)
                        .distinct()
                        .toList(),
                waiting >= 0);
    }

    /** The longest time between two starts of the task is at least this. */
    long period(int task) {
        return (instance.horizon + instance.count(task) - 1) / instance.count(task);
    }
}
