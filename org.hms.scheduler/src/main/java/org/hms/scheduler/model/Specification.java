package org.hms.scheduler.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link TaskSystem} with all else that a model can say: the application's {@link Rule}s and {@link Chain}s, the
 * clusters' base power and sleep states, and each task's own power. Immutable, and equal to any with the same content.
 */
public final class Specification {
    /** Everything is in one record, which only the builder copies, so no copy or comparison can leave a part out. */
    private record Content(
            TaskSystem system,
            Set<Rule> rules,
            List<Chain> chains,
            Map<String, ClusterPower> power,
            Map<List<String>, Rational> draws) {
        Content copy() {
            return new Content(
                    system,
                    new LinkedHashSet<>(rules),
                    new ArrayList<>(chains),
                    new LinkedHashMap<>(power),
                    new LinkedHashMap<>(draws));
        }
    }

    private final Content content;
    private final Map<List<String>, List<Rule>> byOwner = new HashMap<>();

    private Specification(Content content) {
        this.content = content;
        for (Rule rule : content.rules) {
            byOwner.computeIfAbsent(List.of(rule.keyword(), rule.owner()), key -> new ArrayList<>())
                    .add(rule);
        }
    }

    /** Independent tasks on a platform that never sleeps. */
    public static Specification of(TaskSystem system) {
        return builder(system).build();
    }

    public static Builder builder(TaskSystem system) {
        return new Builder(new Content(system, Set.of(), List.of(), Map.of(), Map.of()));
    }

    public Builder toBuilder() {
        return new Builder(content);
    }

    public TaskSystem system() {
        return content.system;
    }

    /** All else as it is, for a system that has the same tasks and clusters with other values. */
    public Specification withSystem(TaskSystem other) {
        return new Builder(new Content(other, content.rules, content.chains, content.power, content.draws)).build();
    }

    /** In the order in which they were added. */
    public List<Rule> rules() {
        return List.copyOf(content.rules);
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
        return Collections.unmodifiableList(content.chains);
    }

    public ClusterPower power(String cluster) {
        return content.power.getOrDefault(cluster, ClusterPower.NONE);
    }

    /** Whether any cluster has a sleep state. */
    public boolean canSleep() {
        return content.power.values().stream().anyMatch(ClusterPower::canSleep);
    }

    /** A core's power while it runs the task at the cluster's top frequency, if the task has its own. */
    public Optional<Rational> draws(String task, String cluster) {
        return content.draws.isEmpty()
                ? Optional.empty()
                : Optional.ofNullable(content.draws.get(List.of(task, cluster)));
    }

    /** What the task's {@link #draws} multiplies the cluster's power above idle by; 1 without one. */
    public double powerFactor(String task, Cluster cluster) {
        Optional<Rational> own = draws(task, cluster.name());
        return own.isEmpty()
                ? 1
                : own.get().minus(cluster.idlePower()).toDouble() / topPowerAboveIdle(system(), cluster);
    }

    static double topPowerAboveIdle(TaskSystem system, Cluster cluster) {
        return cluster.range() == null
                ? cluster.levels()
                        .get(cluster.levels().size() - 1)
                        .power()
                        .minus(cluster.idlePower())
                        .toDouble()
                : system.platform().power(cluster, cluster.topFrequency())
                        - cluster.idlePower().toDouble();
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
        private final Content content;

        private Builder(Content content) {
            this.content = content.copy();
        }

        public Builder add(Rule rule) {
            content.rules.add(rule);
            return this;
        }

        public Builder remove(Rule rule) {
            content.rules.remove(rule);
            return this;
        }

        /** A job of the task starts after the latest job of the other that is released no later has ended. */
        public Builder after(String task, String other) {
            return add(new Rule(Rule.AFTER, task, other, null));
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
            content.chains.add(new Chain(name, tasks));
            return this;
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
            content.power.put(cluster, power);
            return this;
        }

        /** A core's power while it runs the task at the cluster's top frequency. */
        public Builder draws(String task, String cluster, Rational power) {
            content.draws.put(List.of(task, cluster), power);
            return this;
        }

        /** @throws IllegalArgumentException if a part names what the system lacks, or cannot apply to it */
        public Specification build() {
            SpecificationCheck check = new SpecificationCheck(content.system);
            check.chains(content.chains);
            check.rules(content.rules, content.chains);
            content.power.forEach(check::power);
            content.draws.forEach((place, power) -> check.draws(place.get(0), place.get(1), power));
            return new Specification(content.copy());
        }
    }
}
