package org.hms.scheduler.internal.sporadic;

import java.util.List;
import java.util.Optional;
import org.hms.scheduler.internal.instance.Tasks;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/**
 * Polling servers: each sporadic task's gap is cut into equal windows with a budget each. A job may just miss one
 * window, so the others before its deadline must hold its work. More windows waste less, and need more slices.
 */
record Servers(Specification system) implements Reservation {
    /**
     * Servers that give a job at least so many whole windows; empty if the table would be too large.
     *
     * @param pinned whether each stays on one core. If not, every slice of the table allows for a migration.
     */
    static Optional<Reservation> of(Specification original, int wholeWindows, boolean pinned) {
        List<Task> tasks = original.tasks().stream()
                .map(task -> task.kind() == Task.Kind.SPORADIC ? polling(original, task, wholeWindows) : task)
                .toList();
        Specification.Builder builder = original
                .spanning(original.horizon())
                .withSystem(pinned ? original.system().withTasks(tasks) : Reservations.cautious(original, tasks))
                .toBuilder();
        original.tasks().stream()
                .filter(task -> pinned && task.kind() == Task.Kind.SPORADIC)
                .map(Task::name)
                .forEach(builder::pinned);
        return Optional.of(builder.build())
                .filter(periodic -> Reservations.isSmallEnough(periodic, original))
                .map(Servers::new);
    }

    /** One periodic task with a job for each window of a sporadic task's gap. */
    private static Task polling(Specification system, Task task, int wholeWindows) {
        Rational windows = Rational.of(
                task.period().times(wholeWindows + 1L).over(task.deadline()).ceil());
        Rational window = task.period().over(windows);
        Rational usable =
                windows.min(Rational.of(task.deadline().over(window).floor()).minus(Rational.ONE));
        Task budget = task.scaled(Reservations.withArrival(system, task).over(usable));
        return Tasks.periodic(budget, task.name(), window, window, Rational.ZERO);
    }

    @Override
    public List<Slice> translate(List<Slice> slices) {
        return slices;
    }
}
