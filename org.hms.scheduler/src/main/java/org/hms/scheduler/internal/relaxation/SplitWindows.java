package org.hms.scheduler.internal.relaxation;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;
import org.jspecify.annotations.Nullable;

/**
 * Makes tasks independent by giving each its own part of its window (Kao and Garcia-Molina's proportional slack). A task
 * that awaits another starts where that one's part ends. Only tasks of one period and offset are treated so.
 */
final class SplitWindows {
    private final Specification specification;
    private final TaskSystem system;
    private final Map<String, Task> tasks = new LinkedHashMap<>();

    /** By task, the most work on a path that ends with it, or starts with it. */
    private final Map<String, Rational> upTo = new HashMap<>();

    private final Map<String, Rational> onFrom = new HashMap<>();

    private SplitWindows(Specification specification) {
        this.specification = specification;
        system = specification.system();
        system.tasks().forEach(task -> tasks.put(task.name(), task));
    }

    static List<Task> of(Specification specification) {
        return new SplitWindows(specification).split();
    }

    private Task task(@Nullable String name) {
        return Objects.requireNonNull(tasks.get(name));
    }

    private boolean areAlike(Task first, Task second) {
        return first.kind() == Task.Kind.PERIODIC
                && first.period().equals(second.period())
                && first.offset().equals(second.offset());
    }

    private List<Task> split() {
        List<Task[]> edges = specification.rules().stream()
                .filter(rule -> rule.keyword().equals(Rule.AFTER) && areAlike(task(rule.target()), task(rule.owner())))
                .map(rule -> new Task[] {task(rule.target()), task(rule.owner())})
                .toList();
        Map<String, Rational> due = new HashMap<>();
        Map<String, Rational> from = new HashMap<>();
        // No path has more edges than there are tasks.
        for (int round = 0; round < Math.min(edges.size(), tasks.size()); round++) {
            for (Task[] edge : edges) {
                upTo.merge(edge[1].name(), work(upTo, edge[0]).plus(edge[1].wcet()), Rational::max);
                onFrom.merge(edge[0].name(), work(onFrom, edge[1]).plus(edge[0].wcet()), Rational::max);
                due.merge(
                        edge[0].name(),
                        due.getOrDefault(edge[1].name(), edge[1].deadline()).min(edge[0].deadline()),
                        Rational::min);
            }
        }
        Map<String, Rational> until = new HashMap<>();
        for (Task task : tasks.values()) {
            Rational path = work(upTo, task).plus(work(onFrom, task)).minus(task.wcet());
            Rational end = due.getOrDefault(task.name(), task.deadline())
                    .times(work(upTo, task))
                    .over(path);
            until.put(
                    task.name(),
                    onFrom.containsKey(task.name())
                            ? system.tick()
                                    .times(Rational.of(end.over(system.tick()).floor()))
                            : task.deadline());
        }
        edges.forEach(
                edge -> from.merge(edge[1].name(), until.getOrDefault(edge[0].name(), Rational.ZERO), Rational::max));
        return tasks.values().stream()
                .map(task -> {
                    Rational start = from.getOrDefault(task.name(), Rational.ZERO);
                    Rational length =
                            until.getOrDefault(task.name(), task.deadline()).minus(start);
                    return length.isLessThan(task.wcet())
                            ? task
                            : task.withTiming(
                                    task.period(), length, task.offset().plus(start));
                })
                .toList();
    }

    private static Rational work(Map<String, Rational> onPath, Task task) {
        return onPath.getOrDefault(task.name(), task.wcet());
    }
}
