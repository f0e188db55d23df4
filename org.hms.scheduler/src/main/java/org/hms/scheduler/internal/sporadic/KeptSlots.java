package org.hms.scheduler.internal.sporadic;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.internal.instance.Specifications;
import org.hms.scheduler.internal.instance.Tasks;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/**
 * A system in which each slot that a table has for a sporadic task is a job of its own, so that the rest of the table can be amended
 * round the slots. Such a job has next to no work: it is for the caller to leave it as it is.
 *
 * @param slices the table in that system
 * @param slots the original slices, by the names of their jobs
 */
public record KeptSlots(Specification system, List<Slice> slices, Map<String, Slice> slots) {
    /** No task of a model has this in its name. */
    private static final String SEPARATOR = " slot ";

    public static KeptSlots of(Specification original, List<Slice> table) {
        Set<String> periodic = original.tasks().stream()
                .filter(task -> task.kind() != Task.Kind.SPORADIC)
                .map(Task::name)
                .collect(Collectors.toSet());
        if (periodic.size() == original.tasks().size() || periodic.isEmpty()) {
            return new KeptSlots(original, table, Map.of());
        }
        Specification rest = Specifications.only(original, periodic);
        List<Task> tasks = new ArrayList<>(rest.tasks());
        List<Slice> slices = new ArrayList<>();
        Map<String, Slice> slots = new LinkedHashMap<>();
        for (Slice slice : table) {
            if (periodic.contains(slice.task())) {
                slices.add(slice);
                continue;
            }
            String name = slice.task() + SEPARATOR + slots.size();
            Task task = original.task(slice.task()).orElseThrow();
            Task slight = task.scaled(original.tick().over(task.wcet()).over(Limits.MAX_JOBS));
            tasks.add(Tasks.during(slight, name, original.tick(), original.horizonTicks(), slice.start(), slice.end()));
            slices.add(
                    new Slice(slice.cluster(), slice.core(), slice.start(), slice.end(), name, 0, slice.frequency()));
            slots.put(name, slice);
        }
        return new KeptSlots(rest.withTasks(tasks).spanning(original.horizon()), slices, slots);
    }

    /** The original system's slices. */
    public List<Slice> translate(List<Slice> amended) {
        return amended.stream()
                .map(slice -> slots.getOrDefault(slice.task(), slice))
                .toList();
    }
}
