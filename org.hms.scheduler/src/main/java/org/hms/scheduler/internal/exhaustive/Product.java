package org.hms.scheduler.internal.exhaustive;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.hms.scheduler.model.Monitor;

/**
 * The automata of all tasks and clusters, which a table runs side by side.
 *
 * @param automata the tasks', then the clusters'
 */
record Product(
        Grid grid,
        List<TaskMachine> machines,
        List<Automaton<TaskMachine.Action>> tasks,
        List<Automaton<ClusterMachine.Action>> clusters,
        List<Automaton<?>> automata,
        Multipliers multipliers) {
    /** Building this many edges takes about a second. */
    private static final int MOST_EDGES = 1_500_000;

    /** With more states at the origin, the edges would be too many anyway. */
    private static final int MOST_STATES = 4000;

    /** Powers are seldom given to less than a microwatt. */
    private static final double FINEST_GRAIN = 1e-6;

    /** A count of grains this close to a whole number is one, but for rounding. */
    private static final double WHOLE = 1e-6;

    /** Empty if the system has too many states. */
    static Optional<Product> of(Grid grid, Monitor monitor) {
        List<TaskMachine> machines = new ArrayList<>();
        List<Automaton<TaskMachine.Action>> tasks = new ArrayList<>();
        List<Automaton<ClusterMachine.Action>> clusters = new ArrayList<>();
        List<Automaton<?>> all = new ArrayList<>();
        Supplier<Integer> room =
                () -> MOST_EDGES - all.stream().mapToInt(Automaton::edges).sum();
        for (int task = 0; task < grid.instance.tasks(); task++) {
            TaskMachine machine = new TaskMachine(grid, task, MOST_STATES);
            machines.add(machine);
            if (machine.findStarts()) {
                Automaton.of(machine, grid.ticks, room.get(), monitor).ifPresent(tasks::add);
            }
            if (tasks.size() == task) {
                return Optional.empty();
            }
            all.add(tasks.get(task));
        }
        for (int cluster = 0; cluster < grid.instance.chip.clusters; cluster++) {
            ClusterMachine machine = new ClusterMachine(grid, cluster, MOST_STATES);
            if (machine.findStarts()) {
                Automaton.of(machine, grid.ticks, room.get(), monitor).ifPresent(clusters::add);
            }
            if (clusters.size() == cluster) {
                return Optional.empty();
            }
            all.add(clusters.get(cluster));
        }
        return Optional.of(new Product(grid, machines, tasks, clusters, all, new Multipliers(grid, all)));
    }

    /** The core of a pinned task that starts in the node. */
    int pin(int task, int node) {
        return machines.get(task).starts().get(node).pin();
    }

    /** A cost of which every edge's is a whole multiple, so that tables differ by at least that; 0 if none is found. */
    double costGrain() {
        BigInteger grain = BigInteger.ZERO;
        for (double cost : automata.stream()
                .flatMap(automaton -> automaton.moves.stream())
                .flatMap(List::stream)
                .mapToDouble(Automaton.Move::cost)
                .distinct()
                .toArray()) {
            double units = cost / FINEST_GRAIN;
            if (Math.abs(units - Math.rint(units)) > WHOLE) {
                return 0;
            }
            grain = grain.gcd(BigInteger.valueOf(Math.round(units)));
        }
        return grain.doubleValue() * FINEST_GRAIN;
    }

    /** By tick and task, what a whole path does. */
    TaskMachine.Action[][] actions(Beam.Path whole) {
        TaskMachine.Action[][] actions = new TaskMachine.Action[grid.ticks][tasks.size()];
        Beam.Path path = whole;
        for (int tick = grid.ticks - 1; tick >= 0; tick--, path = Objects.requireNonNull(path.before)) {
            for (int task = 0; task < tasks.size(); task++) {
                actions[tick][task] = tasks.get(task).moves.get(tick).get(path.edges[task]);
            }
        }
        return actions;
    }
}
