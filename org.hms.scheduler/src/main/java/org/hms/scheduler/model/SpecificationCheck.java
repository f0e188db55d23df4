package org.hms.scheduler.model;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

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
        system.parts(Part.Typical.class).forEach(part -> timed(part.task(), "have a typical time"));
        Require.distinct(
                "Device", system.parts(Device.class).stream().map(Device::name).toList());
        system.parts(Device.class).forEach(this::device);
        system.waits().forEach(this::waiting);
        Require.distinct(
                "Wait for",
                system.waits().stream()
                        .filter(wait -> wait.device() != null)
                        .map(wait -> wait.device() + " after " + wait.awaited())
                        .toList());
        Require.distinct(
                "Task or interrupt",
                Stream.concat(
                                system.tasks().stream().map(Task::name),
                                system.interrupts().stream().map(Interrupt::name))
                        .toList());
        system.interrupts().forEach(this::interrupt);
        Require.distinct(
                "Channel",
                system.parts(Channel.class).stream().map(Channel::name).toList());
        system.parts(Channel.class)
                .forEach(channel -> channel.tasks()
                        .forEach(name -> Require.that(
                                task(name).kind() == Task.Kind.PERIODIC,
                                "Channel " + channel.name() + " joins " + name
                                        + ", which has no period; give it one")));
    }

    private void device(Device device) {
        for (Device.Forbidden forbidden : device.forbids()) {
            ClusterPower power = system.power(cluster(forbidden.cluster()).name());
            Require.that(
                    Stream.concat(power.coreSleeps().stream(), power.clusterSleeps().stream())
                            .anyMatch(state -> state.name().equals(forbidden.state())),
                    "Device " + device.name() + " forbids " + forbidden.state() + ", which is no sleep state of "
                            + forbidden.cluster() + "; check the name");
        }
    }

    private void waiting(Wait wait) {
        Require.that(
                system.parts().contains(wait.precedence()),
                "The wait of " + wait.task() + " needs the rule \"" + wait.precedence() + "\"; add it");
        Require.that(
                task(wait.task()).period().equals(task(wait.awaited()).period()),
                "Task " + wait.task() + " waits for " + wait.awaited()
                        + ", which has another period; give them the same");
        String device = wait.device();
        Require.that(
                device == null || system.device(device).isPresent(),
                "There is no device " + device + " for " + wait.task() + " to wait for; add it");
    }

    private void interrupt(Interrupt interrupt) {
        Cluster cluster = cluster(interrupt.core().cluster());
        int core = interrupt.core().index();
        Require.that(
                core >= 0 && core < cluster.cores(),
                "Interrupt " + interrupt.name() + " names core " + core + "; choose one from 0 to "
                        + (cluster.cores() - 1));
        for (Task task : system.tasks()) {
            Require.that(
                    task.kind() != Task.Kind.SPORADIC
                            || !task.mayRunOn(cluster)
                            || system.limit(Rule.CORE, task.name())
                                    .filter(own -> !own.equals(Rational.of(core)))
                                    .isPresent(),
                    "Sporadic task " + task.name() + " may share a core with interrupt " + interrupt.name()
                            + "; give it another core, or a period");
        }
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
            if (rule.isOfFrequency()) {
                needs(task(rule.owner()), rule);
            } else if (rule.keyword().equals(Rule.AFTER)) {
                timed(Objects.requireNonNull(rule.target()), "be waited for");
            }
        }
    }

    private void needs(Task task, Rule rule) {
        Rational needed = Objects.requireNonNull(rule.limit());
        Require.that(
                system.platform().clusters().stream()
                        .filter(task::mayRunOn)
                        .anyMatch(cluster -> Stream.of(needed, cluster.topFrequency())
                                .anyMatch(frequency ->
                                        cluster.offers(frequency) && system.allows(task.name(), frequency))),
                "No cluster on which it may run has the frequency for \"" + rule + "\"; choose one that a cluster has");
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
