package org.hms.scheduler.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Changes that together remove a problem.
 *
 * @param label an imperative without a full stop, such as "Extend the deadline of imu to 4 ms"
 */
public record Remedy(String label, List<Change> changes, List<RuleChange> ruleChanges) {
    public Remedy {
        changes = List.copyOf(changes);
        ruleChanges = List.copyOf(ruleChanges);
    }

    /** One that changes values alone. */
    public static Remedy of(String label, List<Change> changes) {
        return new Remedy(label, changes, List.of());
    }

    public static Remedy of(String label, Property property, String target, Rational value) {
        return of(label, List.of(new Change(property, target, value)));
    }

    /** What a change sets. */
    public enum Property {
        WCET,
        DEADLINE,
        /** A period or sporadic gap. A deadline that equals it is listed as a change of its own. */
        PERIOD,
        CORES,
        TICK,
        /** As a share: 1/10 is 10%. */
        MARGIN,
        /** The most that the task waits; those of its waits that are longer take this value. */
        WAIT,
        /** Of an interrupt. */
        PRIORITY
    }

    /**
     * One new value, always a finite decimal.
     *
     * @param target the name of the task or interrupt, of the cluster for cores, or of the system for the tick and the margin
     */
    public record Change(Property property, String target, Rational value) {}

    /** @param limit the rule's new limit; none if the rule is to be removed */
    public record RuleChange(Rule rule, @Nullable Rational limit) {}

    /** The specification with these changes made. */
    public Specification applyTo(Specification specification) {
        Specification changed = specification.withSystem(applyTo(specification.system()));
        for (Change change : changes) {
            changed = changed.withParts(
                    changed.parts().stream().map(part -> changed(part, change)).toList());
        }
        for (RuleChange change : ruleChanges) {
            Specification.Builder builder = changed.toBuilder().remove(change.rule);
            changed = (change.limit == null
                            ? builder
                            : builder.add(new Rule(
                                    change.rule.keyword(), change.rule.owner(), change.rule.target(), change.limit)))
                    .build();
        }
        return changed;
    }

    /** The system with the changes of values made. */
    public TaskSystem applyTo(TaskSystem system) {
        Map<String, Task> tasks = new LinkedHashMap<>();
        system.tasks().forEach(task -> tasks.put(task.name(), task));
        Map<String, Cluster> clusters = new LinkedHashMap<>();
        system.platform().clusters().forEach(cluster -> clusters.put(cluster.name(), cluster));
        Rational tick = system.tick();
        for (Change change : changes) {
            if (change.property() == Property.TICK) {
                tick = change.value();
            } else if (change.property() == Property.CORES) {
                int cores = change.value().floor().intValueExact();
                clusters.computeIfPresent(change.target(), (name, cluster) -> cluster.withCores(cores));
            } else {
                tasks.computeIfPresent(change.target(), (name, task) -> changed(task, change));
            }
        }
        Platform platform = new Platform(system.platform().name(), List.copyOf(clusters.values()));
        return new TaskSystem(
                system.name(), platform, List.copyOf(tasks.values()), tick, system.dispatch(), system.migration());
    }

    private static Task changed(Task task, Change change) {
        return switch (change.property()) {
            case WCET -> task.withWcet(change.value());
            case DEADLINE -> task.withTiming(task.period(), change.value(), task.offset());
            case PERIOD -> task.withTiming(change.value(), task.deadline(), task.offset());
            default -> task;
        };
    }

    private static Part changed(Part part, Change change) {
        Property property = change.property();
        Rational value = change.value();
        if (part instanceof Wait wait
                && property == Property.WAIT
                && wait.task().equals(change.target())) {
            return new Wait(wait.task(), wait.awaited(), wait.time().min(value), wait.device());
        }
        if (part instanceof Interrupt old && old.name().equals(change.target())) {
            return new Interrupt(
                    old.name(),
                    property == Property.WCET ? value : old.wcet(),
                    property == Property.PERIOD ? value : old.gap(),
                    property == Property.DEADLINE ? value : old.deadline(),
                    property == Property.PRIORITY ? value.floor().intValueExact() : old.priority(),
                    old.core(),
                    old.takes());
        }
        return part instanceof Part.Margin && property == Property.MARGIN ? new Part.Margin(value) : part;
    }
}
