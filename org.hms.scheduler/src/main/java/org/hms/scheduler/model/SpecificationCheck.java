package org.hms.scheduler.model;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** Checks the parts of a {@link Specification} against its system. */
final class SpecificationCheck {
    private final Specification system;

    SpecificationCheck(Specification system) {
        this.system = system;
    }

    void run() {
        chains(system.chains());
        rules(system.rules(), system.chains().stream().map(Chain::name).collect(Collectors.toSet()));
        system.parts(Part.Power.class).forEach(part -> power(part.cluster(), part.power()));
        system.parts(Part.Draws.class).forEach(part -> draws(part.task(), part.cluster(), part.power()));
    }

    private void chains(List<Chain> chains) {
        Require.distinct("Chain", chains.stream().map(Chain::name).toList());
        chains.forEach(chain -> chain.tasks().forEach(task -> timed(task, "be in chain " + chain.name())));
    }

    private void rules(List<Rule> rules, Set<String> chains) {
        Require.distinct(
                "Rule",
                rules.stream()
                        .filter(rule -> rule.limit() != null)
                        .map(rule -> rule.owner() + " " + rule.keyword())
                        .toList());
        for (Rule rule : rules) {
            switch (rule.keyword()) {
                case Rule.REACTION, Rule.AGE ->
                    Require.that(
                            chains.contains(rule.owner()),
                            "There is no chain " + rule.owner() + " for its " + rule.keyword() + "; add it");
                case Rule.PINNED -> task(rule.owner());
                case Rule.CORE -> core(task(rule.owner()), Objects.requireNonNull(rule.limit()));
                default -> timed(rule.owner(), "have the rule " + rule.keyword());
            }
            if (rule.keyword().equals(Rule.AFTER)) {
                timed(Objects.requireNonNull(rule.target()), "be waited for");
            }
        }
    }

    private void core(Task task, Rational core) {
        List<Cluster> usable =
                system.platform().clusters().stream().filter(task::mayRunOn).toList();
        Require.that(
                usable.size() == 1, "Task " + task.name() + " names a core but no cluster; give it an only cluster");
        Require.that(
                core.isInteger() && core.isLessThan(Rational.of(usable.get(0).cores())),
                "Task " + task.name() + " names core " + core + "; choose one from 0 to "
                        + (usable.get(0).cores() - 1));
    }

    private void power(String name, ClusterPower power) {
        Cluster cluster = cluster(name);
        power.coreSleeps().forEach(state -> belowAwake(state, cluster.idlePower(), "idle power of " + name));
        power.clusterSleeps().forEach(state -> belowAwake(state, power.base(), "base power of " + name));
    }

    private static void belowAwake(SleepState state, Rational awake, String what) {
        Require.that(
                !state.power().isMoreThan(awake),
                "Sleep state " + state.name() + " draws more than the " + what + "; lower it, or remove the state");
    }

    private void draws(String task, String name, Rational power) {
        task(task);
        Cluster cluster = cluster(name);
        Require.that(
                !power.isLessThan(cluster.idlePower()),
                "Task " + task + " draws less than the idle power of " + name + "; give a busy core's whole power");
        Require.that(
                system.platform().topPowerAboveIdle(cluster) > 0,
                "The top frequency of " + name + " draws no more than idling, so " + task
                        + "'s own power cannot scale it; remove that");
    }

    private Task task(String name) {
        return system.task(name)
                .orElseThrow(() -> new IllegalArgumentException(
                        "System " + system.name() + " has no task " + name + "; check the name"));
    }

    private void timed(String name, String what) {
        Require.that(
                task(name).kind() != Task.Kind.SPORADIC,
                "Sporadic task " + name + " cannot " + what + ", since its arrivals are not known; give it a period");
    }

    private Cluster cluster(String name) {
        return system.platform()
                .cluster(name)
                .orElseThrow(
                        () -> new IllegalArgumentException("The platform has no cluster " + name + "; check the name"));
    }
}
