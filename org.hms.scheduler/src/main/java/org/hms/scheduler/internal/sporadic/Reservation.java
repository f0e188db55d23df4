package org.hms.scheduler.internal.sporadic;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/** A system without sporadic tasks whose tables, once translated, serve a system with them. */
public interface Reservation {
    TaskSystem system();

    /** The original system's slices; the slots of sporadic tasks are not yet numbered. */
    List<Slice> translate(List<Slice> slices);

    /** By the name of each of this system's tasks, the name of the original task that it serves. */
    default Map<String, String> originals() {
        return system().tasks().stream().collect(Collectors.toMap(Task::name, Task::name));
    }
}
