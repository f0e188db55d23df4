package org.hms.scheduler.model;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Specifications that one program runs, one at a time. All their tables run on one clock, and a change decides which is obeyed.
 *
 * @param modes the first is the one that starts
 */
public record Modes(String name, List<Mode> modes, List<Change> changes) {
    /** @param share of the time, for the battery's life: 1/5 is 20% */
    public record Mode(
            Specification specification, @Nullable Rational share) {
        public String name() {
            return specification.name();
        }
    }

    /** A change between two modes, named as their systems are, that takes at most so many seconds from its request. */
    public record Change(String from, String to, Rational within) {
        @Override
        public String toString() {
            return from + " -> " + to;
        }
    }

    public Modes {
        modes = List.copyOf(modes);
        changes = List.copyOf(changes);
        Require.that(!modes.isEmpty(), "The modes " + name + " have no mode; add one");
        List<String> names = modes.stream().map(Mode::name).toList();
        Require.distinct("Mode", names);
        Require.distinct("Change", changes.stream().map(Change::toString).toList());
        for (Change change : changes) {
            Require.that(
                    names.contains(change.from) && names.contains(change.to) && !change.from.equals(change.to),
                    "The change " + change + " does not join two modes; check its names");
            Require.positive("The time for the change " + change, change.within);
        }
        List<Rational> shares =
                modes.stream().flatMap(mode -> Stream.ofNullable(mode.share)).toList();
        shares.forEach(share -> Require.notNegative("A mode's share", share));
        Require.that(
                shares.isEmpty()
                        || shares.size() == modes.size()
                                && shares.stream()
                                        .reduce(Rational.ZERO, Rational::plus)
                                        .equals(Rational.ONE),
                "The shares of " + name + " are not 100 % in all; give every mode one, or none");
        Specification first = modes.get(0).specification;
        Map<String, List<Object>> channels = new HashMap<>();
        for (Mode mode : modes) {
            Specification own = mode.specification;
            Require.that(
                    own.platform().equals(first.platform())
                            && own.tick().equals(first.tick())
                            && Set.copyOf(own.parts(Part.Power.class))
                                    .equals(Set.copyOf(first.parts(Part.Power.class))),
                    "Mode " + own.name() + " has another platform or tick than " + first.name()
                            + "; give them the same");
            Require.that(
                    own.tasks().stream().allMatch(task -> task.kind() == Task.Kind.PERIODIC),
                    "Mode " + own.name() + " has a task without a period; give it one");
            for (Channel channel : own.parts(Channel.class)) {
                List<Object> kept = List.of(channel.type(), channel.writer(), channel.logical());
                Require.that(
                        channels.computeIfAbsent(channel.name(), key -> kept).equals(kept),
                        "Channel " + channel.name() + " has another type, writer or 'logical' in " + own.name()
                                + "; keep them in all modes");
            }
        }
    }

    /** @throws java.util.NoSuchElementException if there is no mode of that name */
    public Specification specification(String mode) {
        return modes.stream()
                .map(Mode::specification)
                .filter(own -> own.name().equals(mode))
                .findFirst()
                .orElseThrow();
    }

    /** The modes to or from which this one changes. */
    public List<String> neighbours(String mode) {
        return changes.stream()
                .filter(change -> change.from.equals(mode) || change.to.equals(mode))
                .map(change -> change.from.equals(mode) ? change.to : change.from)
                .distinct()
                .toList();
    }

    /** The tasks that have the same period, offset and deadline in both modes of a change. None of their jobs is lost or repeated. */
    public List<Task> goingOn(Change change) {
        Specification old = specification(change.from);
        return specification(change.to).tasks().stream()
                .filter(task -> old.task(task.name())
                        .filter(was -> was.period().equals(task.period())
                                && was.offset().equals(task.offset())
                                && was.deadline().equals(task.deadline()))
                        .isPresent())
                .toList();
    }

    /** In seconds, how long before a change point a request must come: the most that any cluster takes to wake and to switch. */
    public Rational lead() {
        Specification any = modes.get(0).specification;
        return any.platform().clusters().stream()
                .map(cluster -> cluster.switchTime()
                        .plus(slowest(any.power(cluster.name()).coreSleeps()))
                        .plus(slowest(any.power(cluster.name()).clusterSleeps())))
                .reduce(Rational.ZERO, Rational::max);
    }

    private static Rational slowest(List<SleepState> states) {
        return states.stream().map(SleepState::shortest).reduce(Rational.ZERO, Rational::max);
    }
}
