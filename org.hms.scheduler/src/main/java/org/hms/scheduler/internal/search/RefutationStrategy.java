package org.hms.scheduler.internal.search;

import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.internal.refutation.Conflict;
import org.hms.scheduler.internal.refutation.Refuter;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/** Tries to prove that there is no table, where the first attempt has found none. */
final class RefutationStrategy implements Strategy {
    /** Steps that an editor can wait for. */
    private static final long QUICK_EFFORT = 200_000;

    /** About a second. */
    private static final long PATIENT_EFFORT = 6_000_000;

    @Override
    public String name() {
        return "refutation";
    }

    @Override
    public boolean appliesTo(Search search) {
        return search.isOwnMethod() && !search.hasTable();
    }

    @Override
    public void run(Search search) {
        if (refute(search.specification(), search.aim(), search.budget()).isPresent()) {
            search.noteExhausted();
        }
    }

    /** Sporadic tasks are left out, which can only make a table easier. */
    static Optional<Conflict> refute(Specification specification, Aim aim, Monitor monitor) {
        TaskSystem system = specification.system();
        Set<String> timed = system.tasks().stream()
                .filter(task -> task.kind() != Task.Kind.SPORADIC)
                .map(Task::name)
                .collect(Collectors.toSet());
        Specification part = timed.size() == system.tasks().size() || timed.isEmpty()
                ? specification
                : Specifications.only(specification, timed);
        // A table for a shorter horizon is not the same problem.
        return timed.isEmpty() || !part.system().horizon().equals(system.horizon())
                ? Optional.empty()
                : Refuter.refute(part, aim == Aim.QUICK_TABLE ? QUICK_EFFORT : PATIENT_EFFORT, monitor);
    }
}
