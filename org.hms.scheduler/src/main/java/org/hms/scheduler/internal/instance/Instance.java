package org.hms.scheduler.internal.instance;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hms.scheduler.model.Chain;
import org.hms.scheduler.model.Channel;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.Wait;
import org.jspecify.annotations.Nullable;

/**
 * A specification in flat form, in whole ticks: one horizon's jobs with their windows, and every rule. A task's offset is
 * taken less the whole passes before it, so a job's times lie in the table's first few passes. The arrays are read only.
 */
public final class Instance {
    /** No bound on a chain's latency. */
    public static final long UNBOUNDED = Long.MAX_VALUE;

    /** What the name of a device starts with among the {@link #resources}. */
    public static final String DEVICE = "device ";

    /** Over a logical channel, by the number of one task's job: the first to read it, rounded up, and the one that it reads, rounded down. */
    record Logical(Progression reader, Progression writer) {}

    /** A chain that has a bound, in ticks. */
    public record BoundedChain(String name, int[] tasks, long reaction, long age) {}

    public final Specification system;
    public final InterruptTerms terms;
    public final Chip chip;
    public final long horizon;
    public final Demand[] demands;
    public final int jobs;

    /** A task's jobs are those from here up to the next task's first. */
    public final int[] firstJob;

    public final int[] taskOf;

    /** Each job's window, rounded inwards. */
    public final long[] release;

    public final long[] due;

    /** By job: how much later than a strict period its rounded release is, on its task's scale of delays. */
    private final long[] lateness;

    public final Precedences precedences;

    /** The change points, if the system is a mode. */
    public final Cuts cuts;

    /** The precedences whose two jobs must lie between the same change points. */
    public final Precedences ties;

    /** By a logical channel's writer and reader. */
    private final Map<List<Integer>, Logical> logical = new HashMap<>();

    /** Those of {@code uses}, and the devices, in words. */
    public final List<String> resources;

    public final List<BoundedChain> chains = new ArrayList<>();

    /** The longest time from a release to the end of a job, in ticks. */
    private final long longestWindow;

    /** Takes a specification without sporadic tasks. */
    public Instance(Specification system) {
        this(system, InterruptTerms.quickest(system), List.of());
    }

    /** @param known slices whose frequencies a range is to have among its steps */
    public Instance(Specification system, InterruptTerms terms, List<Slice> known) {
        // A slice starts within a pass of its job's release, and ends within that pass of the table.
        this(system, terms, known, 2 * system.horizonTicks() + 1);
    }

    /** With a longer window than that of two passes, the jobs stand for those of longer tables too. */
    Instance(Specification system, InterruptTerms terms, List<Slice> known, long longestWindow) {
        this.terms = terms;
        this.longestWindow = longestWindow;
        List<Task> tasks = system.tasks();
        this.system = system;

        horizon = system.horizonTicks();
        chip = new Chip(system, terms, known);
        Map<String, Integer> resourceIndex = new LinkedHashMap<>();
        Map<String, List<Demand.Hold>> holds = new HashMap<>();
        BiFunction<String, Long, Demand.Hold> hold =
                (name, tail) -> new Demand.Hold(resourceIndex.computeIfAbsent(name, key -> resourceIndex.size()), tail);
        system.rules().stream()
                .filter(rule -> rule.keyword().equals(Rule.USES))
                .forEach(rule -> holds.computeIfAbsent(rule.owner(), key -> new ArrayList<>())
                        .add(hold.apply("resource " + rule.target(), 0L)));
        system.waits().stream()
                .filter(wait -> wait.device() != null)
                .forEach(wait -> holds.computeIfAbsent(wait.awaited(), key -> new ArrayList<>())
                        .add(hold.apply(DEVICE + wait.device(), ticks(wait))));
        resources = List.copyOf(resourceIndex.keySet());
        demands = new Demand[tasks.size()];
        firstJob = new int[tasks.size() + 1];
        Map<String, Integer> indices = new HashMap<>();
        for (int index = 0; index < demands.length; index++) {
            Task task = tasks.get(index);
            demands[index] =
                    new Demand(system, terms, task, chip, holds.getOrDefault(task.name(), List.of()), longestWindow);
            firstJob[index + 1] = firstJob[index] + system.jobs(task);
            indices.put(task.name(), index);
        }
        jobs = firstJob[demands.length];
        taskOf = new int[jobs];
        release = new long[jobs];
        due = new long[jobs];
        lateness = new long[jobs];
        IntStream.range(0, demands.length).forEach(index -> unroll(index, tasks.get(index)));
        precedences = new Precedences(jobs, edges(tasks, indices));
        cuts = new Cuts(system.changeTerms().points(), chip);
        ties = system.changeTerms().points().isEmpty() ? Precedences.NONE : new Precedences(jobs, ties(tasks, indices));
        for (Channel channel : system.has(Feature.LOGICAL_CHAINS) ? system.parts(Channel.class) : List.<Channel>of()) {
            Task writer = system.task(channel.writer()).orElseThrow();
            for (String name : channel.logical() ? channel.readers() : List.<String>of()) {
                Task reader = system.task(name).orElseThrow();
                Rational ahead = offset(writer)
                        .plus(writer.deadline().over(system.tick()))
                        .minus(offset(reader));
                logical.put(
                        List.of(indices.getOrDefault(writer.name(), -1), indices.getOrDefault(name, -1)),
                        new Logical(
                                new Progression(
                                        ahead.over(period(reader)),
                                        period(writer).over(period(reader))),
                                new Progression(
                                        ahead.negate().over(period(writer)),
                                        period(reader).over(period(writer)))));
            }
        }
        for (Chain chain : system.chains()) {
            long reaction = limit(Rule.REACTION, chain);
            long age = limit(Rule.AGE, chain);
            if (reaction != UNBOUNDED || age != UNBOUNDED) {
                chains.add(new BoundedChain(
                        chain.name(),
                        chain.tasks().stream()
                                .mapToInt(name -> indices.getOrDefault(name, -1))
                                .toArray(),
                        reaction,
                        age));
            }
        }
    }

    /** A wait of more than two windows leaves no room either. */
    private long ticks(Wait wait) {
        return wait.time()
                .over(system.tick())
                .min(Rational.of(2 * longestWindow))
                .ceil()
                .longValueExact();
    }

    private long limit(String keyword, Chain chain) {
        return system.limit(keyword, chain.name())
                .map(time -> time.over(system.tick())
                        .min(Rational.of(UNBOUNDED))
                        .floor()
                        .longValueExact())
                .orElse(UNBOUNDED);
    }

    private Rational offset(Task task) {
        Rational ticks = task.offset().over(system.tick());
        return ticks.minus(Rational.of(ticks.over(horizon).floor()).times(horizon));
    }

    /** In ticks. A single job recurs once in each pass. */
    private Rational period(Task task) {
        return task.kind() == Task.Kind.SINGLE
                ? Rational.of(horizon)
                : task.period().over(system.tick());
    }

    private void unroll(int index, Task task) {
        Rational offset = offset(task);
        Rational period = period(task);
        Progression releases = new Progression(offset, period);
        Progression dues = new Progression(
                offset.plus(task.deadline().over(system.tick()).min(Rational.of(longestWindow))), period);
        long scale = demands[index].delayScale;
        for (int job = firstJob[index]; job < firstJob[index + 1]; job++) {
            int number = job - firstJob[index];
            taskOf[job] = index;
            release[job] = releases.ceil(number);
            due[job] = dues.floor(number);
            if (scale > 1) {
                lateness[job] = Rational.of(release[job] - release[firstJob[index]])
                        .minus(period.times(number))
                        .times(scale)
                        .floor()
                        .longValueExact();
            }
        }
    }

    /** Those of {@code after}, and those that keep a task's jobs in order where their windows overlap. */
    private List<Precedences.Edge> edges(List<Task> tasks, Map<String, Integer> indices) {
        List<Precedences.Edge> edges = new ArrayList<>();
        Map<List<String>, Long> lags = lags();
        for (int later = 0; later < demands.length; later++) {
            Task task = tasks.get(later);
            for (String name : system.targets(Rule.AFTER, task.name())) {
                int earlier = indices.getOrDefault(name, -1);
                Task other = tasks.get(earlier);
                Progression awaited = awaited(task, other);
                // A job that awaits the same one as the job before it need not be told twice.
                for (long number = 0; number < count(later); number = awaited.nextRise(number)) {
                    edges.add(edge(
                            earlier,
                            awaited.floor(number),
                            firstJob[later] + (int) number,
                            lags.getOrDefault(List.of(task.name(), name), 0L)));
                }
            }
            for (int number = 0; number < count(later); number++) {
                Precedences.Edge edge = edge(later, number - 1, firstJob[later] + number, 0);
                if (count(later) > 1 && (due[edge.earlier()] + edge.shift() > release[edge.later()])) {
                    edges.add(edge);
                }
            }
        }
        return edges;
    }

    /** By the number of a task's job, that of the other's job which it comes after. */
    private Progression awaited(Task task, Task other) {
        boolean singles = task.kind() == Task.Kind.SINGLE && other.kind() == Task.Kind.SINGLE;
        return new Progression(
                singles ? Rational.ZERO : offset(task).minus(offset(other)).over(period(other)),
                period(task).over(period(other)));
    }

    /** Those of waits, and of jobs that come after a task which a change may drop. */
    private List<Precedences.Edge> ties(List<Task> tasks, Map<String, Integer> indices) {
        Map<List<String>, Long> lags = lags();
        List<Precedences.Edge> edges = new ArrayList<>();
        for (int later = 0; later < demands.length; later++) {
            Task task = tasks.get(later);
            for (String name : system.targets(Rule.AFTER, task.name())) {
                int earlier = indices.getOrDefault(name, -1);
                Progression awaited = awaited(task, tasks.get(earlier));
                boolean tied = lags.containsKey(List.of(task.name(), name))
                        || system.changeTerms().points().stream()
                                .anyMatch(points -> points.dropped().contains(name));
                for (int number = 0; tied && number < count(later); number++) {
                    edges.add(edge(
                            earlier,
                            awaited.floor(number),
                            firstJob[later] + number,
                            lags.getOrDefault(List.of(task.name(), name), 0L)));
                }
            }
        }
        return edges;
    }

    /** By a task and the one that it waits for, in ticks. */
    private Map<List<String>, Long> lags() {
        return system.waits().stream().collect(Collectors.toMap(Wait::tasks, this::ticks, Math::max));
    }

    /** Null unless a logical channel joins the two tasks. */
    @Nullable
    Logical logical(int writer, int reader) {
        return logical.isEmpty() ? null : logical.get(List.of(writer, reader));
    }

    private Precedences.Edge edge(int task, long number, int later, long lag) {
        return new Precedences.Edge(
                firstJob[task] + Math.floorMod(number, count(task)),
                Math.floorDiv(number, count(task)) * horizon + lag,
                later,
                lag);
    }

    public int tasks() {
        return demands.length;
    }

    /** How many jobs the task has. */
    public int count(int task) {
        return firstJob[task + 1] - firstJob[task];
    }

    public Demand demandOf(int job) {
        return demands[taskOf[job]];
    }

    /** The job's delay if it starts at a time, on its task's scale. */
    public long delay(int job, long start) {
        return (start - release[job]) * demandOf(job).delayScale + lateness[job];
    }

    /** The first start with at least the delay. */
    public long startFrom(int job, long delay) {
        return release[job] - Math.floorDiv(lateness[job] - delay, demandOf(job).delayScale);
    }

    /** The last start with at most the delay. */
    public long startUntil(int job, long delay) {
        return release[job] + Math.floorDiv(delay - lateness[job], demandOf(job).delayScale);
    }

    /** The slice for a stretch of a job's times that lies within one pass of the table. */
    public Slice slice(int job, int core, int level, long start, long end) {
        long from = Math.floorMod(start, horizon);
        return chip.slice(
                core,
                from,
                from + end - start,
                demandOf(job).name,
                job - firstJob[taskOf[job]],
                chip.levels[chip.clusterOf[core]][level].frequency());
    }

    /** The energy in joules of a table that uses so many watt-ticks above a platform that is awake and idle. */
    public double joules(double aboveAwake) {
        double awake = 0;
        double unused = 0;
        for (int cluster = 0; cluster < chip.clusters; cluster++) {
            awake += chip.idle[cluster].awakePower();
            unused += (system.platform().clusters().get(cluster).cores() - chip.coresOf(cluster))
                    * chip.idle[cluster].coreSaving(horizon);
        }
        return awake * system.horizon().toDouble()
                + (aboveAwake - unused) * system.tick().toDouble();
    }
}
