package org.hms.scheduler.internal.overheads;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/** Every job is dispatched at least once, so one that misses its deadline even then proves that no table exists. */
public final class DispatchLimit {
    private DispatchLimit() {}

    public static Optional<Problem> exceeded(TaskSystem system) {
        if (system.dispatch().signum() == 0) {
            return Optional.empty();
        }
        Rational[][] gains = Speeds.gains(system);
        for (int index = 0; index < gains.length; index++) {
            Task task = system.tasks().get(index);
            Rational time = task.wcet().over(Arrays.stream(gains[index]).reduce(Rational.ZERO, Rational::max));
            if (task.kind() != Task.Kind.SPORADIC
                    && time.plus(system.dispatch()).isMoreThan(task.deadline())) {
                return Optional.of(new Problem(
                        Problem.INFEASIBLE,
                        (task.kind() == Task.Kind.SINGLE ? "Job " : "Task ") + task.name() + " needs "
                                + Quantities.time(time) + " on its fastest core and a dispatch of "
                                + Quantities.time(system.dispatch()) + ", but its deadline is "
                                + Quantities.time(task.deadline()) + ".",
                        "Extend its deadline, or shorten its wcet or the dispatch.",
                        List.of(task.name()),
                        List.of()));
            }
        }
        return Optional.empty();
    }
}
