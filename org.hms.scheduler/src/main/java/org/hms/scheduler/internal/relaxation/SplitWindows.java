package org.hms.scheduler.internal.relaxation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/**
 * Makes tasks independent by giving each its own part of its window (Kao and Garcia-Molina's proportional slack). A task
 * that awaits another starts where that one's part ends. Only tasks of one period and offset are treated so. It takes one
 * pass over the precedences in each direction.
 */
final class SplitWindows {
    private record Edge(Task earlier, Task later) {}

    private SplitWindows() {}

    static List<Task> of(Specification system) {
        List<Edge> edges = new ArrayList<>();
        for (Task task : system.inOrderOfPrecedence()) {
            system.targets(Rule.AFTER, task.name()).stream()
                    .map(name -> system.task(name).orElseThrow())
                    .filter(other -> other.kind() == Task.Kind.PERIODIC
                            && other.period().equals(task.period())
                            && other.offset().equals(task.offset()))
                    .forEach(other -> edges.add(new Edge(other, task)));
        }
        // By task, the most work on a path that ends with it or starts with it, and the earliest deadline that follows.
        Map<String, Rational> upTo = new HashMap<>();
        Map<String, Rational> onFrom = new HashMap<>();
        Map<String, Rational> due = new HashMap<>();
        edges.forEach(
                edge -> upTo.merge(edge.later.name(), work(upTo, edge.earlier).plus(edge.later.wcet()), Rational::max));
        for (int index = edges.size() - 1; index >= 0; index--) {
            Edge edge = edges.get(index);
            onFrom.merge(edge.earlier.name(), work(onFrom, edge.later).plus(edge.earlier.wcet()), Rational::max);
            due.merge(
                    edge.earlier.name(),
                    due.getOrDefault(edge.later.name(), edge.later.deadline()).min(edge.earlier.deadline()),
                    Rational::min);
        }
        Map<String, Rational> until = new HashMap<>();
        Map<String, Rational> from = new HashMap<>();
        for (Edge edge : edges) {
            Task task = edge.earlier;
            Rational path = work(upTo, task).plus(work(onFrom, task)).minus(task.wcet());
            Rational share = due.getOrDefault(task.name(), task.deadline())
                    .times(work(upTo, task))
                    .over(path);
            Rational end =
                    system.tick().times(Rational.of(share.over(system.tick()).floor()));
            until.put(task.name(), end);
            from.merge(edge.later.name(), end, Rational::max);
        }
        return system.tasks().stream()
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
