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
import org.hms.scheduler.feasibility.Explanation;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;
import org.hms.scheduler.overheads.Candidates;
import org.hms.scheduler.solving.Search;
import org.hms.scheduler.verification.Verifier;
import org.hms.scheduler.workload.Budget;
import org.hms.scheduler.workload.Limits;
import org.hms.scheduler.workload.Tasks;
import org.hms.scheduler.workload.Workload;

/** Drives the online scheduler with the jobs of a system's tasks. */
public final class Simulator {
    /** The most arrivals in one simulation. */
    public static final int MAX_ARRIVALS = 100_000;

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
    public static Optional<Simulation> run(TaskSystem system, List<Arrival> arrivals, Monitor monitor) {
        requireFew(arrivals);
        OnlineScheduler scheduler =
                new OnlineScheduler(system.platform(), system.tick(), system.dispatch(), system.migration());
        Map<String, Integer> counts = new HashMap<>();
        Map<String, Rational> busyUntil = new HashMap<>();
        List<Task> accepted = new ArrayList<>();
        List<Simulation.Decision> decisions = new ArrayList<>();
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
            decisions.add(new Simulation.Decision(arrival, fits, Duration.ofNanos(System.nanoTime() - started)));
            if (job != null && fits) {
                accepted.add(job);
                busyUntil.put(task.name(), due);
            }
        }
        return accepted.isEmpty()
                ? Optional.empty()
                : Optional.of(compare(system.withTasks(accepted), scheduler.slices(), decisions, monitor));
    }

    private static Simulation compare(
            TaskSystem jobs, List<Slice> slices, List<Simulation.Decision> decisions, Monitor monitor) {
        Candidates candidates = new Candidates(jobs);
        double energy = candidates.offer(slices);
        List<Slice> table = candidates
                .best()
                .orElseThrow(() -> new IllegalStateException("The online scheduler ran an invalid schedule"));
        Optional<Schedule> offline = Limits.exceeded(jobs).isPresent()
                ? Optional.empty()
                : new Search(jobs, Method.defaultFor(jobs.platform()), jobs.hasOverheads(), new Budget(monitor, null))
                        .schedule();
        long horizon = Workload.horizonTicks(jobs);
        Schedule ran = new Schedule(
                jobs.name(),
                "online",
                jobs.tick(),
                horizon,
                energy,
                Math.min(energy, offline.map(Schedule::lowerBound).orElse(0.0)),
                table);
        // What ran online is an offline schedule too.
        double offlineEnergy = Math.min(energy, offline.map(Schedule::energy).orElse(energy));
        return new Simulation(jobs, ran, Verifier.verify(jobs, ran).statistics(), decisions, offlineEnergy);
    }
}
