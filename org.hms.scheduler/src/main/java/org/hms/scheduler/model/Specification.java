package org.hms.scheduler.model;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that a table must honour: a {@link TaskSystem}, its further {@link Part}s, and the length of the table. Everything in the
 * scheduler reads this one type. It is immutable, and equal to any with the same content.
 */
public final class Specification {
    /** @param span the horizon is a multiple of this, unless it is 0 */
    private record Content(TaskSystem system, Set<Part> parts, Rational span) {}

    private final Content content;
    private final Set<Feature> features = EnumSet.noneOf(Feature.class);
    private final Map<String, Task> tasks = new HashMap<>();
    private final List<Rule> rules;
    private final List<Chain> chains;
    private final Map<List<String>, List<Rule>> byOwner = new HashMap<>();
    private final Map<String, ClusterPower> power = new HashMap<>();
    private final Map<List<String>, Rational> draws = new HashMap<>();

    private final Map<String, Rational> typical = new HashMap<>();
    private final List<Interrupt> interrupts;
    private final List<Wait> waits;
    private final Rational margin;
    private final Set<List<String>> logical = new HashSet<>();

    /** Found on demand: the least common multiple of thousands of periods takes a while. */
    private volatile @Nullable Horizon horizon;

    private Specification(TaskSystem system, Collection<? extends Part> parts, Rational span) {
        content = new Content(system, Collections.unmodifiableSet(new LinkedHashSet<>(parts)), span);
        system.tasks().forEach(task -> tasks.put(task.name(), task));
        rules = parts(Rule.class);
        chains = parts(Chain.class);
        interrupts = parts(Interrupt.class);
        waits = parts(Wait.class);
        margin = parts(Part.Margin.class).stream()
                .map(Part.Margin::share)
                .findFirst()
                .orElse(Rational.ZERO);
        parts(Part.Typical.class).forEach(part -> typical.put(part.task(), part.share()));
        rules.forEach(rule -> byOwner.computeIfAbsent(List.of(rule.keyword(), rule.owner()), key -> new ArrayList<>())
                .add(rule));
        parts(Part.Power.class).forEach(part -> power.put(part.cluster(), part.power()));
        parts(Part.Draws.class).forEach(part -> draws.put(List.of(part.task(), part.cluster()), part.power()));
        parts.forEach(part -> part.feature().ifPresent(features::add));
        parts(Channel.class).stream()
                .filter(Channel::logical)
                .forEach(channel ->
                        channel.readers().forEach(reader -> logical.add(List.of(channel.writer(), reader))));
        for (Chain chain : logical.isEmpty() ? List.<Chain>of() : chains) {
            boolean bounded = Stream.of(Rule.REACTION, Rule.AGE)
                    .anyMatch(keyword -> limit(keyword, chain.name()).isPresent());
            if (bounded
                    && IntStream.range(1, chain.tasks().size())
                            .anyMatch(at -> logical.contains(chain.tasks().subList(at - 1, at + 1)))) {
                features.add(Feature.LOGICAL_CHAINS);
            }
        }
        List<Cluster> clusters = system.platform().clusters();
        if (clusters.stream().anyMatch(cluster -> cluster.range() != null)) {
            features.add(Feature.RANGES);
        }
        if (system.dispatch().plus(system.migration()).signum() > 0
                || clusters.stream().anyMatch(cluster -> cluster.switchTime().signum() > 0)) {
            features.add(Feature.OVERHEADS);
        }
        if (system.tasks().stream().anyMatch(task -> task.kind() == Task.Kind.SPORADIC)) {
            features.add(Feature.SPORADIC);
        }
    }

    private static Specification checked(TaskSystem system, Collection<? extends Part> parts, Rational span) {
        Specification specification = new Specification(system, parts, span);
        new SpecificationCheck(specification).run();
        return specification;
    }

    /** Independent tasks on a platform that never sleeps. */
    public static Specification of(TaskSystem system) {
        return builder(system).build();
    }

    public static Builder builder(TaskSystem system) {
        return new Builder(new Content(system, Set.of(), Rational.ZERO));
    }

    public Builder toBuilder() {
        return new Builder(content);
    }

    public TaskSystem system() {
        return content.system;
    }

    public String name() {
        return system().name();
    }

    public Platform platform() {
        return system().platform();
    }

    public List<Task> tasks() {
        return system().tasks();
    }

    public Optional<Task> task(String name) {
        return Optional.ofNullable(tasks.get(name));
    }

    public Rational tick() {
        return system().tick();
    }

    public Rational dispatch() {
        return system().dispatch();
    }

    public Rational migration() {
        return system().migration();
    }

    /** In the order in which they were added. */
    public Set<Part> parts() {
        return content.parts;
    }

    public <T extends Part> List<T> parts(Class<T> kind) {
        return parts().stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    public Set<Feature> features() {
        return Collections.unmodifiableSet(features);
    }

    public boolean has(Feature feature) {
        return features.contains(feature);
    }

    /** All else as it is, for a system that has the same tasks and clusters with other values. */
    public Specification withSystem(TaskSystem other) {
        return checked(other, content.parts, content.span);
    }

    public Specification withTasks(List<Task> others) {
        return withSystem(system().withTasks(others));
    }

    public Specification withTick(Rational other) {
        return withSystem(system().withTick(other));
    }

    public Specification withParts(Collection<? extends Part> others) {
        return checked(system(), others, content.span);
    }

    /** The same for a table whose horizon is a multiple of this length. */
    public Specification spanning(Rational length) {
        Require.positive("A table's length", length);
        return new Specification(system(), content.parts, length);
    }

    private Horizon lengths() {
        Horizon known = horizon;
        if (known == null) {
            known = Horizon.of(system(), content.span);
            horizon = known;
        }
        return known;
    }

    /** The least common multiple of the periods and sporadic gaps; 0 with single jobs alone. */
    public Rational hyperperiod() {
        return lengths().hyperperiod();
    }

    /** The length of the table: whole hyperperiods and whole ticks, covering every single job's deadline. */
    public Rational horizon() {
        return lengths().seconds();
    }

    /** @throws ArithmeticException if the system is far too large for a table */
    public long horizonTicks() {
        return lengths().ticks().longValueExact();
    }

    /** The jobs in one horizon, with sporadic tasks at their densest. */
    public BigInteger jobCount() {
        return lengths().jobs();
    }

    /** One task's jobs in one horizon. */
    public int jobs(Task task) {
        return Horizon.jobs(task, horizon()).intValueExact();
    }

    /** The sum of the tasks' densities. */
    public Rational density() {
        return tasks().stream().map(Task::density).reduce(Rational.ZERO, Rational::plus);
    }

    /** In the order in which they were added. */
    public List<Rule> rules() {
        return rules;
    }

    /** The rules with one of {@link Rule}'s keywords that a task or chain has. */
    public List<Rule> rules(String keyword, String owner) {
        return Collections.unmodifiableList(byOwner.getOrDefault(List.of(keyword, owner), List.of()));
    }

    /** The tasks that a task comes after, or the resources that it uses. */
    public List<String> targets(String keyword, String task) {
        return rules(keyword, task).stream()
                .flatMap(rule -> Stream.ofNullable(rule.target()))
                .toList();
    }

    /** The tasks, each after those that it awaits as far as circles allow. */
    public List<Task> inOrderOfPrecedence() {
        List<Task> order = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        Deque<Map.Entry<String, Iterator<String>>> path = new ArrayDeque<>();
        path.push(Map.entry("", tasks().stream().map(Task::name).iterator()));
        while (path.size() > 1 || path.element().getValue().hasNext()) {
            Iterator<String> awaited = path.element().getValue();
            String next = awaited.hasNext() ? awaited.next() : null;
            if (next == null) {
                order.add(task(path.pop().getKey()).orElseThrow());
            } else if (seen.add(next)) {
                path.push(Map.entry(next, targets(Rule.AFTER, next).iterator()));
            }
        }
        return order;
    }

    /** A task's core or start jitter, or a chain's reaction or age. */
    public Optional<Rational> limit(String keyword, String owner) {
        return rules(keyword, owner).stream().findFirst().map(Rule::limit);
    }

    /** Whether the task stays on one core, named or not. */
    public boolean isPinned(String task) {
        return !rules(Rule.PINNED, task).isEmpty() || !rules(Rule.CORE, task).isEmpty();
    }

    public boolean isNonpreemptive(String task) {
        return !rules(Rule.NONPREEMPTIVE, task).isEmpty();
    }

    public List<Chain> chains() {
        return chains;
    }

    /** Whether a logical channel leads from one task to the other. */
    public boolean isLogical(String writer, String reader) {
        return logical.contains(List.of(writer, reader));
    }

    public ChangeTerms changeTerms() {
        return has(Feature.CHANGE_POINTS) ? parts(ChangeTerms.class).get(0) : ChangeTerms.NONE;
    }

    public List<Interrupt> interrupts() {
        return interrupts;
    }

    public List<Wait> waits() {
        return waits;
    }

    public Optional<Device> device(String name) {
        return parts(Device.class).stream()
                .filter(device -> device.name().equals(name))
                .findFirst();
    }

    /** The share by which every job and interrupt may exceed its wcet. */
    public Rational margin() {
        return margin;
    }

    /** The share of its wcet that a job typically takes; 1 if the task states none. */
    public Rational typical(String task) {
        return typical.getOrDefault(task, Rational.ONE);
    }

    /** Whether a task may run at this frequency, as far as its {@link Rule#NEEDS} and {@link Rule#NEEDS_EXACTLY} go. */
    public boolean allows(String task, Rational frequency) {
        return !has(Feature.NEEDED_FREQUENCY)
                || limit(Rule.NEEDS, task).filter(frequency::isLessThan).isEmpty()
                        && limit(Rule.NEEDS_EXACTLY, task).orElse(frequency).equals(frequency);
    }

    /** The same tables' specification with no margin, but with worst-case times that are that much longer. */
    public Specification withMarginInTimes() {
        if (!has(Feature.MARGIN)) {
            return this;
        }
        Rational factor = Rational.ONE.plus(margin);
        List<Part> others = new ArrayList<>();
        parts().stream()
                .filter(part -> !(part instanceof Part.Margin || part instanceof Part.Typical))
                .forEach(part -> others.add(part instanceof Interrupt interrupt ? interrupt.scaled(factor) : part));
        tasks().stream()
                .filter(task -> has(Feature.TYPICAL_TIMES) && task.kind() != Task.Kind.SPORADIC)
                .forEach(task -> others.add(
                        new Part.Typical(task.name(), typical(task.name()).over(factor))));
        return new Specification(
                system().withTasks(tasks().stream()
                        .map(task -> task.scaled(factor))
                        .toList()),
                others,
                content.span);
    }

    public ClusterPower power(String cluster) {
        return power.getOrDefault(cluster, ClusterPower.NONE);
    }

    /** Whether any cluster has a sleep state. */
    public boolean canSleep() {
        return has(Feature.SLEEP);
    }

    /** A core's power while it runs the task at the cluster's top frequency, if the task has its own. */
    public Optional<Rational> draws(String task, String cluster) {
        return draws.isEmpty() ? Optional.empty() : Optional.ofNullable(draws.get(List.of(task, cluster)));
    }

    /** What the task's {@link #draws} multiplies the cluster's power above idle by; 1 without one. */
    public double powerFactor(String task, Cluster cluster) {
        Optional<Rational> own = draws(task, cluster.name());
        return own.isEmpty()
                ? 1
                : own.get().minus(cluster.idlePower()).toDouble() / platform().topPowerAboveIdle(cluster);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Specification that && content.equals(that.content);
    }

    @Override
    public int hashCode() {
        return content.hashCode();
    }

    @Override
    public String toString() {
        return content.toString();
    }

    /** Collects the parts in any order. {@link #build} checks that they fit together. Times are seconds, powers watts. */
    public static final class Builder {
        private final Content start;

        /** By what they are about, so that a power, a typical time, the margin or the battery is replaced if it is given again. */
        private final Map<Object, Part> parts = new LinkedHashMap<>();

        private Builder(Content start) {
            this.start = start;
            start.parts.forEach(this::add);
        }

        private static Object subject(Part part) {
            if (part instanceof Part.Margin || part instanceof Part.Battery || part instanceof ChangeTerms) {
                return part.getClass();
            }
            if (part instanceof Part.Typical) {
                return part.tasks();
            }
            return part instanceof Part.Power power
                    ? power.cluster()
                    : part instanceof Part.Draws own ? List.of(own.task(), own.cluster()) : part;
        }

        public Builder add(Part part) {
            parts.put(subject(part), part);
            return this;
        }

        /** A precedence takes its waits along. */
        public Builder remove(Part part) {
            parts.remove(subject(part), part);
            parts.values()
                    .removeIf(other ->
                            other instanceof Wait wait && wait.precedence().equals(part));
            return this;
        }

        /** A job of the task starts after the latest job of the other that is released no later has ended. */
        public Builder after(String task, String other) {
            return add(new Rule(Rule.AFTER, task, other, null));
        }

        /** Like {@link #after}, with a least time between the two. The device, if any, is held until that time is over. */
        public Builder waits(String task, String other, Rational time, @Nullable String device) {
            return after(task, other).add(new Wait(task, other, time, device));
        }

        /** Each slice of the task has at least this frequency, in hertz. */
        public Builder needs(String task, Rational frequency) {
            return add(new Rule(Rule.NEEDS, task, null, frequency));
        }

        public Builder needsExactly(String task, Rational frequency) {
            return add(new Rule(Rule.NEEDS_EXACTLY, task, null, frequency));
        }

        /** A job of the task typically takes this share of its wcet. The table is then planned for its typical energy. */
        public Builder typical(String task, Rational share) {
            return add(new Part.Typical(task, share));
        }

        /** Every job and interrupt may take this share longer than its wcet. */
        public Builder margin(Rational share) {
            return add(new Part.Margin(share));
        }

        /** In joules. */
        public Builder battery(Rational capacity) {
            return add(new Part.Battery(capacity));
        }

        /** Each job runs on one core with no gap. */
        public Builder nonpreemptive(String task) {
            return add(new Rule(Rule.NONPREEMPTIVE, task, null, null));
        }

        /** All jobs run on one core, which the solver chooses. */
        public Builder pinned(String task) {
            return add(new Rule(Rule.PINNED, task, null, null));
        }

        /** All jobs run on this core of the task's only cluster, counted from 0. */
        public Builder core(String task, int core) {
            return add(new Rule(Rule.CORE, task, null, Rational.of(core)));
        }

        /** No two jobs that use a resource overlap, each counted from its start to its end. */
        public Builder uses(String task, String resource) {
            return add(new Rule(Rule.USES, task, resource, null));
        }

        /** The jobs' delays from release to start differ by at most this. */
        public Builder startJitter(String task, Rational limit) {
            return add(new Rule(Rule.START_JITTER, task, null, limit));
        }

        public Builder chain(String name, List<String> tasks) {
            return add(new Chain(name, tasks));
        }

        /** Bounds a chain's maximum reaction time. */
        public Builder reaction(String chain, Rational limit) {
            return add(new Rule(Rule.REACTION, chain, null, limit));
        }

        /** Bounds a chain's maximum reduced data age. */
        public Builder age(String chain, Rational limit) {
            return add(new Rule(Rule.AGE, chain, null, limit));
        }

        public Builder power(String cluster, ClusterPower power) {
            return add(new Part.Power(cluster, power));
        }

        /** A core's power while it runs the task at the cluster's top frequency. */
        public Builder draws(String task, String cluster, Rational power) {
            return add(new Part.Draws(task, cluster, power));
        }

        /** @throws IllegalArgumentException if a part names what the system lacks, or cannot apply to it */
        public Specification build() {
            return checked(start.system, parts.values(), start.span);
        }
    }
}
