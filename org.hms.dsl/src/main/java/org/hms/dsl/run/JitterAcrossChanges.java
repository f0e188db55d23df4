package org.hms.dsl.run;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hms.scheduler.model.Modes;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Task;

/** A task that goes on over a change, with {@code start jitter} in both modes, keeps the larger bound over its jobs in both. */
final class JitterAcrossChanges {
    private final Modes modes;
    private final List<Run> stays;

    /** A job, and the time from its release to its start. */
    private record Start(JobRun job, String mode, Rational delay) {}

    JitterAcrossChanges(Modes modes, List<Comparison> stays) {
        this.modes = modes;
        this.stays = stays.stream().map(Comparison::run).toList();
    }

    void check(Deviations deviations) {
        for (Modes.Change change : modes.changes()) {
            IntStream.range(1, stays.size())
                    .filter(i -> mode(stays.get(i - 1)).equals(change.from())
                            && mode(stays.get(i)).equals(change.to()))
                    .findFirst()
                    .ifPresent(i -> modes.goingOn(change)
                            .forEach(task -> check(task, stays.get(i - 1), stays.get(i), deviations)));
        }
    }

    private void check(Task task, Run before, Run after, Deviations deviations) {
        Optional<Rational> bound = before.plan()
                .allowedJitter(task.name())
                .flatMap(one -> after.plan().allowedJitter(task.name()).map(one::max));
        if (bound.isEmpty()) {
            return;
        }
        Comparator<Start> byDelay = Comparator.comparing(Start::delay);
        for (List<Run> order : List.of(List.of(before, after), List.of(after, before))) {
            Start early = starts(task, order.get(0)).min(byDelay).orElse(null);
            Start late = starts(task, order.get(1)).max(byDelay).orElse(null);
            if (early != null
                    && late != null
                    && late.delay.minus(early.delay).isMoreThan(bound.get().plus(after.seconds(1)))) {
                deviations.add(
                        Deviations.BROKEN_RULE,
                        task.name() + " over a change",
                        late.job,
                        () -> "the run broke 'start jitter' over a change of mode: " + late.job + ", in " + late.mode
                                + ", started " + Comparison.time(late.delay.minus(early.delay))
                                + " longer after its release than job " + early.job.number + " did in " + early.mode,
                        RunRules.ADVICE);
            }
        }
    }

    /** In all stays in that one's mode. */
    private Stream<Start> starts(Task task, Run like) {
        return stays.stream()
                .filter(stay -> mode(stay).equals(mode(like)))
                .flatMap(stay -> stay.jobs(task.name()).stream())
                .filter(job -> !job.stretches.isEmpty())
                .map(job -> new Start(job, mode(like), like.seconds(job.start()).minus(job.release)));
    }

    private static String mode(Run stay) {
        return stay.plan().system().name();
    }
}
