package org.hms.dsl.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;

/**
 * One task as the report shows it.
 *
 * @param members the task itself or, for a simulation, its arrivals: single jobs named {@code task#number}
 */
record TaskRow(String name, String colour, List<Task> members) {
    static List<TaskRow> of(TaskSystem system) {
        Map<String, TaskRow> rows = new LinkedHashMap<>();
        for (Task task : system.tasks()) {
            int mark = task.kind() == Task.Kind.SINGLE ? task.name().lastIndexOf('#') : -1;
            String name = mark > 0 ? task.name().substring(0, mark) : task.name();
            TaskRow row = rows.get(name);
            if (row == null) {
                row = new TaskRow(name, Palette.colour(rows.size()), new ArrayList<>());
                rows.put(name, row);
            }
            row.members.add(task);
        }
        return List.copyOf(rows.values());
    }

    Task first() {
        return members.get(0);
    }
}
