package org.hms.scheduler.internal.sporadic;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Tasks;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Part;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/**
 * For each sporadic task, equal slots at a strict period that is no longer than its deadline. Every stretch of that length then holds one
 * slot's work. This needs fewer slices than any polling server and wastes none of them, but they cannot move and run at full speed.
 */
record Slots(Specification system) implements Reservation {

    /** Empty if no such period divides the horizon, or the table would be too large. */
    static Optional<Reservation> of(Specification original) {
        Platform platform = original.platform();
        List<Task> tasks = new ArrayList<>();
        List<Part> rules = new ArrayList<>(original.parts());
        for (Task task : original.tasks()) {
            if (task.kind() != Task.Kind.SPORADIC) {
                tasks.add(task);
                continue;
            }
            Optional<Rational> period = period(original, task);
            if (period.isEmpty()) {
                return Optional.empty();
            }
            Cluster fastest = Collections.min(
                    platform.clusters().stream().filter(task::mayRunOn).toList(),
                    Comparator.comparing(cluster -> task.timeOn(platform, cluster)));
            // A job may arrive in mid-slot, and then go on in one that has to switch first.
            Rational spare = original.dispatch().plus(fastest.switchTime()).over(task.timeOn(platform, fastest));
            Task slot = Tasks.placed(task.scaled(Rational.ONE.plus(spare)), fastest.name(), task.takes());
            tasks.add(Tasks.periodic(slot, task.name(), period.get(), period.get(), Rational.ZERO));
            rules.addAll(List.of(
                    new Rule(Rule.PINNED, task.name(), null, null),
                    new Rule(Rule.NONPREEMPTIVE, task.name(), null, null),
                    new Rule(Rule.START_JITTER, task.name(), null, Rational.ZERO),
                    new Rule(Rule.NEEDS_EXACTLY, task.name(), null, fastest.topFrequency())));
        }
        return Optional.of(
                        original.spanning(original.horizon()).withTasks(tasks).withParts(rules))
                .filter(periodic -> Reservations.isSmallEnough(periodic, original))
                .map(Slots::new);
    }

    /** The longest in whole ticks that divides the horizon, down to half of the deadline. */
    private static Optional<Rational> period(Specification system, Task task) {
        long ticks = system.horizonTicks();
        long fewest = system.horizon()
                .over(task.deadline().min(task.period()))
                .min(Rational.of(Limits.MAX_JOBS))
                .ceil()
                .longValueExact();
        return LongStream.range(fewest, 2 * fewest)
                .filter(slots -> ticks % slots == 0 && slots < Limits.MAX_JOBS)
                .mapToObj(slots -> system.tick().times(ticks / slots))
                .findFirst();
    }

    @Override
    public List<Slice> translate(List<Slice> slices) {
        return slices;
    }
}
