package org.hms.scheduler.online;

import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import org.hms.scheduler.internal.check.Verifier;
import org.hms.scheduler.internal.feasibility.Explanation;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.SleepPlan;
import org.hms.scheduler.internal.instance.Slices;
import org.hms.scheduler.internal.instance.Tasks;
import org.hms.scheduler.internal.verdicts.Solver;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Part;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/** Drives the online scheduler with the jobs of a system's tasks. */
public final class Simulator {
    /** The most arrivals in one simulation. */
    public static final int MAX_ARRIVALS = 100_000;

    /** A gap is drawn in so many even steps of a period. */
    private static final int GAP_STEPS = 1000;

    private Simulator() {}

    /** Every task at its densest, from 0 up to but not including {@code until}, in order of time. */
    public static List<Arrival> periodic(TaskSystem system, Rational until) {
        return arrivals(system, until, () -> Rational.ONE);
    }

    /** Like {@link #periodic}, but each gap between arrivals is drawn from one to two periods. */
    public static List<Arrival> sporadic(TaskSystem system, Rational until, long seed) {
        Random random = new Random(seed);
        return arrivals(system, until, () -> Rational.of(GAP_STEPS + random.nextInt(GAP_STEPS + 1), GAP_STEPS));
    }

    private static List<Arrival> arrivals(TaskSystem system, Rational until, Supplier<Rational> periods) {
        List<Arrival> arrivals = new ArrayList<>();
        for (Task task : system.tasks()) {
            for (Rational time = task.offset(); time.isLessThan(until); ) {
                arrivals.add(new Arrival(task.name(), time));
                requireFew(arrivals);
                time = task.kind() == Task.Kind.SINGLE
                        ? until
                        : time.plus(task.period().times(periods.get()));
            }
        }
        arrivals.sort(Comparator.comparing(Arrival::time));
        return arrivals;
    }

    private static void requireFew(List<Arrival> arrivals) {
        if (arrivals.size() > MAX_ARRIVALS) {
            throw new IllegalArgumentException("There are more than "
                    + Explanation.count(BigInteger.valueOf(MAX_ARRIVALS)) + " arrivals; simulate a shorter time");
        }
    }

    /**
     * Offers the arrivals in order of time. A task's jobs run in order: one that arrives before the previous one is due
     * waits until then.
     *
     * @return empty if no arrival was accepted
     * @throws IllegalArgumentException if an arrival names no task of the system, or lies before 0 or too far ahead
     */
    public static Optional<Replay> run(TaskSystem system, List<Arrival> arrivals, Monitor monitor) {
        return run(Specification.of(system), arrivals, monitor);
    }

    /**
     * The same with base power, sleep states and each task's own power. The online scheduler plans without them, and then
     * sleeps in every gap in which that pays, as if it knew the next arrival. The offline table is chosen with them.
     *
     * @throws IllegalArgumentException also if the specification has a part that is {@link #unhonoured}
     */
    public static Optional<Replay> run(Specification specification, List<Arrival> arrivals, Monitor monitor) {
        unhonoured(specification).ifPresent(part -> {
            throw new IllegalArgumentException(
                    "The online scheduler takes jobs to be independent and free to move, so it cannot honour \"" + part
                            + "\"; generate a table instead");
        });

        TaskSystem system = specification.system();
        requireFew(arrivals);
        OnlineScheduler scheduler =
                new OnlineScheduler(system.platform(), system.tick(), system.dispatch(), system.migration());
        Map<String, Integer> counts = new HashMap<>();
        Map<String, Rational> busyUntil = new HashMap<>();
        List<Task> accepted = new ArrayList<>();
        List<Replay.Decision> decisions = new ArrayList<>();
        for (Arrival arrival :
                arrivals.stream().sorted(Comparator.comparing(Arrival::time)).toList()) {
            monitor.progress("Simulating", (double) decisions.size() / arrivals.size());
            Task task = system.task(arrival.task())
                    .orElseThrow(() ->
                            new IllegalArgumentException("System " + system.name() + " has no task " + arrival.task()));
            String name = task.name() + "#" + (counts.merge(task.name(), 1, Integer::sum) - 1);
            Rational release = arrival.time().max(busyUntil.getOrDefault(task.name(), arrival.time()));
            Rational due = arrival.time().plus(task.deadline());
            Task job = release.isLessThan(due) ? Tasks.single(task, name, release, due.minus(release)) : null;
            long started = System.nanoTime();
            boolean fits = job != null && scheduler.offer(arrival.time(), job, monitor);
            decisions.add(new Replay.Decision(arrival, fits, Duration.ofNanos(System.nanoTime() - started)));
            if (job != null && fits) {
                accepted.add(job);
                busyUntil.put(task.name(), due);
            }
        }
        return accepted.isEmpty()
                ? Optional.empty()
                : Optional.of(compare(asJobs(specification, accepted), scheduler.slices(), decisions, monitor));
    }

    private static Specification asJobs(Specification specification, List<Task> jobs) {
        Specification.Builder builder =
                Specification.builder(specification.system().withTasks(jobs));
        for (Cluster cluster : specification.system().platform().clusters()) {
            builder.power(cluster.name(), specification.power(cluster.name()));
            for (Task job : jobs) {
                specification
                        .draws(job.name().substring(0, job.name().lastIndexOf('#')), cluster.name())
                        .ifPresent(power -> builder.draws(job.name(), cluster.name(), power));
            }
        }
        return builder.build();
    }

    private static Replay compare(
            Specification jobs, List<Slice> slices, List<Replay.Decision> decisions, Monitor monitor) {
        List<Sleep> sleeps = SleepPlan.of(jobs, slices);
        Audit checked = Verifier.measure(jobs, slices, sleeps);
        if (!checked.isValid()) {
            throw new IllegalStateException("The online scheduler ran an invalid schedule: "
                    + checked.violations().get(0));
        }
        Optional<Schedule> offline = Limits.exceeded(jobs).isPresent()
                ? Optional.empty()
                : new Solver(jobs, Method.defaultFor(jobs.platform()), new Budget(monitor, null))
                        .solve()
                        .table();
        double bound = offline.map(Schedule::lowerBound).orElse(0.0);
        if (Verifier.exceeds(bound, checked.energy())) {
            throw new IllegalStateException(
                    "The bound of " + bound + " J is above the " + checked.energy() + " J that ran");
        }
        Schedule ran = new Schedule(
                jobs.name(),
                "online",
                jobs.tick(),
                jobs.horizonTicks(),
                checked.energy(),
                bound,
                Slices.inTableOrder(jobs, slices),
                sleeps,
                offline.map(Schedule::proof).orElse(null));
        // What ran online is an offline schedule too.
        return new Replay(
                jobs,
                ran,
                checked,
                decisions,
                Math.min(checked.energy(), offline.map(Schedule::energy).orElse(checked.energy())));
    }

    /** A rule, an interrupt, a margin or a typical time of the specification, none of which the online scheduler honours. */
    public static Optional<Part> unhonoured(Specification specification) {
        return specification.parts().stream()
                .filter(part -> part.feature()
                        .filter(feature -> feature != Feature.OWN_POWER && feature != Feature.SLEEP)
                        .isPresent())
                .findFirst();
    }
}
