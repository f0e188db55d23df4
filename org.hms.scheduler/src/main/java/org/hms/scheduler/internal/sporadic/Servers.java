package org.hms.scheduler.internal.sporadic;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Tasks;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/**
 * Polling servers: each sporadic task's gap is cut into equal windows with a budget each. A job may just miss one
 * window, so the others before its deadline must hold its work. More windows waste less, and need more slices.
 */
final class Servers implements Reservation {

    /** Each window is a task to the solver. */
    private static final int MOST_WINDOWS = 20_000;

    private final TaskSystem system;
    private final Map<String, String> owners;

    private Servers(TaskSystem system, Map<String, String> owners) {
        this.system = system;
        this.owners = owners;
    }

    /** One periodic task with a job for each window of a sporadic task's gap. */
    static Task polling(TaskSystem system, Task task, int wholeWindows) {
        Rational windows = Rational.of(
                task.period().times(wholeWindows + 1L).over(task.deadline()).ceil());
        Rational window = task.period().over(windows);
        Rational usable =
                windows.min(Rational.of(task.deadline().over(window).floor()).minus(Rational.ONE));
        Task budget = Tasks.scaled(task, Reservations.withArrival(system, task).over(usable));
        return Tasks.periodic(budget, task.name(), window, window, Rational.ZERO);
    }

    /** Servers that give a job at least so many whole windows; empty if that takes too many. */
    static Optional<Reservation> of(TaskSystem original, int wholeWindows) {
        List<Task> tasks = new ArrayList<>();
        Map<String, String> owners = new HashMap<>();
        for (Task task : original.tasks()) {
            if (task.kind() != Task.Kind.SPORADIC) {
                tasks.add(task);
                continue;
            }
            Task server = polling(original, task, wholeWindows);
            Rational window = server.period();
            Rational windows = task.period().over(window);
            if (windows.isMoreThan(Rational.of(MOST_WINDOWS - owners.size()))) {
                return Optional.empty();
            }
            // One task per window of the gap keeps the horizon as it is.
            for (int index = 0; index < windows.floor().intValue(); index++) {
                String name = task.name() + " (window " + index + ")";
                owners.put(name, task.name());
                tasks.add(Tasks.periodic(server, name, task.period(), window, window.times(index)));
            }
        }
        return Optional.<Reservation>of(new Servers(Reservations.cautious(original, tasks), owners))
                .filter(servers -> Limits.exceeded(servers.system()).isEmpty());
    }

    @Override
    public TaskSystem system() {
        return system;
    }

    @Override
    public List<Slice> translate(List<Slice> slices) {
        return slices.stream()
                .map(s -> new Slice(
                        s.cluster(),
                        s.core(),
                        s.start(),
                        s.end(),
                        owners.getOrDefault(s.task(), s.task()),
                        s.job(),
                        s.frequency()))
                .toList();
    }

    @Override
    public Map<String, String> originals() {
        Map<String, String> originals = new HashMap<>(Reservation.super.originals());
        originals.putAll(owners);
        return originals;
    }
}
