package org.hms.scheduler.online;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.hms.scheduler.internal.feasibility.Feasibility;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Slices;
import org.hms.scheduler.internal.instance.Tasks;
import org.hms.scheduler.internal.search.Aim;
import org.hms.scheduler.internal.search.Search;
import org.hms.scheduler.internal.strategies.Strategies;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/**
 * Takes jobs as they arrive. For each one it solves again from the work that remains, and accepts the job only if that
 * gives a verified plan for all. So an accepted job never misses its deadline, and a rejection changes nothing.
 *
 * <p>Since a plan may be cut short at any moment, every slice that starts afresh allows for a dispatch, a migration
 * and a switch. Instances are not thread-safe.
 */
public final class OnlineScheduler {
    private final Platform platform;
    private final Rational tick;
    /** What a slice that starts afresh is charged. */
    private final Rational restart;

    private final Set<String> names = new HashSet<>();
    private final List<Slice> past = new ArrayList<>();
    /** The accepted jobs that are not done, scaled to what remains of them. */
    private Map<String, Task> pending = new LinkedHashMap<>();

    private List<Slice> plan = List.of();
    private Rational latest = Rational.ZERO;

    /** A scheduler with the default tick, and no cost for dispatching or migrating. */
    public OnlineScheduler(Platform platform) {
        this(platform, TaskSystem.DEFAULT_TICK, Rational.ZERO, Rational.ZERO);
    }

    public OnlineScheduler(Platform platform, Rational tick, Rational dispatch, Rational migration) {
        this.platform = platform;
        this.tick = tick;
        restart = dispatch.plus(migration)
                .plus(platform.clusters().stream().map(Cluster::switchTime).reduce(Rational.ZERO, Rational::max));
    }

    /** Offers a single job at the time of its arrival. */
    public boolean offer(Task job) {
        return offer(job.offset(), job, Monitor.NONE);
    }

    /**
     * Offers a single job, now, that arrives now or later. Time never runs backwards, and names are never used twice.
     *
     * @return whether the job is accepted
     */
    public boolean offer(Rational now, Task job, Monitor monitor) {
        if (job.kind() != Task.Kind.SINGLE || names.contains(job.name())) {
            throw new IllegalArgumentException("Job " + job.name()
                    + " is no single job, or its name is taken; offer each job once, under its own name");
        }
        if (now.isLessThan(latest) || job.offset().isLessThan(now)) {
            throw new IllegalArgumentException("Job " + job.name() + " is offered at " + Quantities.time(now)
                    + ", after its arrival or before an earlier offer; offer jobs in order of time");
        }
        if (job.offset().plus(job.deadline()).over(tick).isMoreThan(Rational.of(Limits.MAX_TICKS))) {
            throw new IllegalArgumentException("Job " + job.name() + " is due more than " + Limits.MAX_TICKS
                    + " ticks ahead; choose a longer tick");
        }
        latest = now;
        long start = now.over(tick).ceil().longValueExact();
        Map<String, Task> remaining = new LinkedHashMap<>(pending);
        List<Slice> executed = execute(start, remaining);
        remaining.put(job.name(), job);
        Optional<List<Slice>> solved = solve(start, remaining.values(), monitor);
        if (solved.isPresent()) {
            names.add(job.name());
            past.addAll(executed);
            pending = remaining;
            plan = onSameCores(solved.get(), executed, start);
        }
        return solved.isPresent();
    }

    /** What has run and what is planned, in order of start, in ticks from time 0. Each job has the number 0. */
    public List<Slice> slices() {
        return Slices.joined(Stream.concat(past.stream(), plan.stream()).toList());
    }

    /** Takes the work done before the given tick off the jobs, and returns the slices that did it. */
    private List<Slice> execute(long until, Map<String, Task> jobs) {
        List<Slice> executed = new ArrayList<>();
        Map<String, Slice> previous = new HashMap<>();
        Map<String, Rational> done = new LinkedHashMap<>();
        for (Slice slice : plan) {
            Task job = Objects.requireNonNull(jobs.get(slice.task()));
            Cluster cluster = platform.cluster(slice.cluster()).orElseThrow();
            Slice before = previous.put(slice.task(), slice);
            boolean unbroken = before != null
                    && before.end() == slice.start()
                    && before.core() == slice.core()
                    && before.cluster().equals(slice.cluster());
            Rational charge = before == null || !unbroken
                    ? restart
                    : before.frequency().equals(slice.frequency()) ? Rational.ZERO : cluster.switchTime();
            long end = Math.min(until, slice.end());
            Rational useful = tick.times(end - slice.start()).minus(charge);
            if (end > slice.start() && useful.signum() >= 0) {
                executed.add(Slices.moved(slice, slice.core(), slice.start(), end));
                done.merge(
                        slice.task(),
                        useful.times(slice.frequency())
                                .over(cluster.topFrequency())
                                .over(job.timeOn(platform, cluster)),
                        Rational::plus);
            }
        }
        done.forEach((name, part) -> jobs.compute(
                name,
                (key, job) ->
                        job != null && part.isLessThan(Rational.ONE) ? job.scaled(Rational.ONE.minus(part)) : null));
        return executed;
    }

    private Optional<List<Slice>> solve(long start, Collection<Task> jobs, Monitor monitor) {
        Rational origin = tick.times(start);
        List<Task> shifted = new ArrayList<>();
        for (Task job : jobs) {
            Rational release = job.offset().max(origin);
            Rational window = job.offset().plus(job.deadline()).minus(release);
            if (window.signum() <= 0) {
                return Optional.empty();
            }
            shifted.add(Tasks.single(job, job.name(), release.minus(origin), window));
        }
        Specification system =
                Specification.of(new TaskSystem("online", platform, shifted, tick, restart, Rational.ZERO));
        if (Limits.exceeded(system).isPresent() || !Feasibility.fits(system, monitor)) {
            return Optional.empty();
        }
        return Search.run(
                        system, new Strategies(Method.defaultFor(platform)), Aim.GOOD_TABLE, new Budget(monitor, null))
                .store()
                .slices()
                .map(slices -> Slices.inTableOrder(system, slices).stream()
                        .map(slice -> Slices.moved(slice, slice.core(), start + slice.start(), start + slice.end()))
                        .sorted(Comparator.comparingLong(Slice::start))
                        .toList());
    }

    /** Renumbers a plan's cores so that the jobs which are running stay where they are. */
    private static List<Slice> onSameCores(List<Slice> slices, List<Slice> executed, long start) {
        List<Slice> renumbered = new ArrayList<>(slices);
        for (Slice running : executed) {
            Slice next = renumbered.stream()
                    .filter(slice -> running.end() == start
                            && slice.start() == start
                            && slice.task().equals(running.task())
                            && slice.cluster().equals(running.cluster()))
                    .findFirst()
                    .orElse(null);
            if (next != null) {
                renumbered.replaceAll(slice -> slice.cluster().equals(next.cluster())
                                && (slice.core() == next.core() || slice.core() == running.core())
                        ? Slices.moved(slice, next.core() + running.core() - slice.core(), slice.start(), slice.end())
                        : slice);
            }
        }
        return renumbered;
    }
}
