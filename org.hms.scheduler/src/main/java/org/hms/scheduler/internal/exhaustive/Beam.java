package org.hms.scheduler.internal.exhaustive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Chip;
import org.hms.scheduler.internal.instance.Demand;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.internal.instance.Precedences;
import org.hms.scheduler.model.Monitor;
import org.jspecify.annotations.Nullable;

/**
 * Dynamic programming over the ticks, on the product of the automata. A state is a node of each. Of the paths to one
 * state only the cheapest is kept, and a path is dropped once its Lagrangian bound reaches the cost to beat. If a layer
 * still has more states than the width, those with the highest bounds are dropped too, and the least of these is noted.
 */
final class Beam {
    /** A state, with the best path to it. */
    static final class Path {
        final int[] nodes;
        final @Nullable History history;
        final int hash;

        /** The bound on any table that goes on from it, less the automata's own bound. */
        double excess;

        @Nullable
        Path before;

        /** By task, the edge of the last tick. */
        int[] edges;

        Path(int[] nodes, @Nullable History history, double excess, @Nullable Path before, int[] edges) {
            this.nodes = nodes;
            this.history = history;
            this.excess = excess;
            this.before = before;
            this.edges = edges;
            int mixed = System.identityHashCode(history);
            for (int node : nodes) {
                mixed = (mixed ^ node) * 0x9E3779B1 + (mixed >>> 15);
            }
            hash = mixed;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Path that && history == that.history && Arrays.equals(nodes, that.nodes);
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }

    /** The least excess of a path that was dropped for want of room or effort. */
    double dropped = Double.POSITIVE_INFINITY;

    long effort;

    private final Product product;
    private final Grid grid;
    private final Instance instance;
    private final Chip chip;
    private final int width;
    private final boolean[] chained;
    private final int[] nodes;
    private final int[] edges;
    private final TaskMachine.Action[] actions;

    /** By core, the level that its cluster offers and no task has taken, and what a new slice there must wait. */
    private final int[] offered;

    private final long[] settling;
    private final boolean[] held;
    private final int[][] resourcesOf;
    private Map<Path, Path> next = new LinkedHashMap<>();
    private double toBeat;
    private double cutOff;
    private int tick;

    Beam(Product product, int width) {
        this.product = product;
        this.width = width;
        grid = product.grid();
        instance = grid.instance;
        chip = instance.chip;
        chained = new boolean[instance.tasks()];
        History.chained(instance).forEach(task -> chained[task] = true);
        nodes = new int[instance.tasks() + chip.clusters];
        edges = new int[instance.tasks()];
        actions = new TaskMachine.Action[instance.tasks()];
        offered = new int[chip.cores];
        settling = new long[chip.cores];
        held = new boolean[instance.resources.size()];
        resourcesOf = Arrays.stream(instance.demands)
                .map(demand -> Arrays.stream(demand.holds)
                        .mapToInt(Demand.Hold::resource)
                        .toArray())
                .toArray(int[][]::new);
    }

    /**
     * The whole paths with less than the excess, the best first.
     *
     * @param history none to leave the chains' bounds out
     */
    List<Path> run(double excess, @Nullable History history, long mostEffort, Monitor monitor) {
        toBeat = excess;
        List<Path> layer = List.of(new Path(new int[nodes.length], history, 0, null, edges));
        for (int index = 0; index < nodes.length; index++) {
            cutOff = toBeat;
            for (Path path : layer) {
                chooseStart(path, index);
            }
            layer = finishLayer();
        }
        for (tick = 0; tick < grid.ticks; tick++) {
            cutOff = toBeat;
            for (Path path : layer) {
                monitor.check();
                if (effort > mostEffort) {
                    dropped = 0;
                    return List.of();
                }
                chooseLevels(path, 0, path.excess, 0);
            }
            layer = finishLayer();
        }
        return layer;
    }

    private List<Path> finishLayer() {
        trim();
        List<Path> layer = new ArrayList<>(next.keySet());
        next = new LinkedHashMap<>();
        return layer;
    }

    private void trim() {
        List<Path> all = new ArrayList<>(next.keySet());
        all.sort((first, second) -> Double.compare(first.excess, second.excess));
        next.clear();
        all.subList(0, Math.min(width, all.size())).forEach(path -> next.put(path, path));
        if (all.size() > width) {
            cutOff = all.get(width).excess;
            dropped = Math.min(dropped, cutOff);
        }
    }

    private void add(Path path) {
        effort += 8;
        Path known = next.putIfAbsent(path, path);
        if (known != null && path.excess < known.excess) {
            known.excess = path.excess;
            known.before = path.before;
            known.edges = path.edges;
        } else if (next.size() > 2 * width) {
            trim();
        }
    }

    private void chooseStart(Path path, int index) {
        Automaton<?> automaton = product.automata().get(index);
        double least = automaton.least();
        for (int node = 0; node < automaton.toGo[0].length; node++) {
            double excess = path.excess + automaton.toGo[0][node] - least;
            effort++;
            if (excess < cutOff && (index >= instance.tasks() || isFirstOfItsKind(path, index, node))) {
                int[] chosen = path.nodes.clone();
                chosen[index] = node;
                add(new Path(chosen, path.history, excess, null, edges));
            }
        }
    }

    /** Cores that may be renumbered get their pinned tasks in order. */
    private boolean isFirstOfItsKind(Path path, int task, int node) {
        int core = product.pin(task, node);
        return core == TaskMachine.NONE
                || !grid.interchangeable[chip.clusterOf[core]]
                || core == chip.firstCore[chip.clusterOf[core]]
                || IntStream.range(0, task).anyMatch(other -> product.pin(other, path.nodes[other]) == core - 1);
    }

    private void chooseLevels(Path path, int cluster, double excess, int busy) {
        if (cluster == chip.clusters) {
            chooseAction(path, 0, excess, busy);
            return;
        }
        Automaton<ClusterMachine.Action> automaton = product.clusters().get(cluster);
        int node = path.nodes[actions.length + cluster];
        for (int edge = automaton.firstEdge[tick][node]; edge < automaton.firstEdge[tick][node + 1]; edge++) {
            effort++;
            if (excess + automaton.excess[tick][edge] < cutOff) {
                ClusterMachine.Action action = automaton.moves.get(tick).get(edge);
                for (int own = 0; own < action.levels().length; own++) {
                    offered[chip.firstCore[cluster] + own] = action.levels()[own];
                    settling[chip.firstCore[cluster] + own] = action.settling()[own];
                }
                nodes[actions.length + cluster] = automaton.target[tick][edge];
                chooseLevels(
                        path, cluster + 1, excess + automaton.excess[tick][edge], busy + action.multipliers().length);
            }
        }
    }

    /** Gives each of the open cores to one of the tasks from here on. */
    private void chooseAction(Path path, int task, double excess, int open) {
        if (open > actions.length - task) {
            return;
        }
        if (task == actions.length) {
            finishTick(path, excess);
            return;
        }
        Automaton<TaskMachine.Action> automaton = product.tasks().get(task);
        int[] resources = resourcesOf[task];
        effort++;
        for (int edge = automaton.firstEdge[tick][path.nodes[task]];
                edge < automaton.firstEdge[tick][path.nodes[task] + 1];
                edge++) {
            double more = excess + automaton.excess[tick][edge];
            TaskMachine.Action action =
                    more < cutOff ? automaton.moves.get(tick).get(edge) : null;
            if (action != null && isFree(action, resources)) {
                actions[task] = action;
                edges[task] = edge;
                nodes[task] = automaton.target[tick][edge];
                occupy(action, resources, true);
                chooseAction(path, task + 1, more, action.core() == TaskMachine.NONE ? open : open - 1);
                occupy(action, resources, false);
            }
        }
    }

    private boolean isFree(TaskMachine.Action action, int[] resources) {
        for (int resource : resources) {
            if (action.holds() && held[resource]) {
                return false;
            }
        }
        return action.core() == TaskMachine.NONE
                || (offered[action.core()] == action.level()
                        && (action.settling() == TaskMachine.NONE || action.settling() == settling[action.core()]));
    }

    private void occupy(TaskMachine.Action action, int[] resources, boolean taken) {
        if (action.core() != TaskMachine.NONE) {
            offered[action.core()] = taken ? ClusterMachine.IDLE : action.level();
        }
        for (int index = 0; action.holds() && index < resources.length; index++) {
            held[resources[index]] = taken;
        }
    }

    private void finishTick(Path path, double ofTasks) {
        double excess = ofTasks;
        for (int resource = 0; resource < held.length; resource++) {
            excess += held[resource] ? 0 : product.multipliers().values[tick][grid.firstResource + resource];
        }
        History history = path.history;
        for (int task = 0; task < actions.length && excess < cutOff; task++) {
            if (actions[task].starts() && !awaitedHaveEnded(task)) {
                return;
            }
            if (history != null && chained[task]) {
                history = history.after(task, actions[task], tick).orElse(null);
                excess = history == null ? Double.POSITIVE_INFINITY : excess;
            }
        }
        if (excess < cutOff) {
            add(new Path(nodes.clone(), history, excess, path, edges.clone()));
        }
    }

    private boolean awaitedHaveEnded(int task) {
        int number = actions[task].number();
        for (Precedences.Edge edge : instance.precedences.into[grid.job(task, number)]) {
            int other = instance.taskOf[edge.earlier()];
            long passes = (edge.shift() + grid.shift(task, number)) / instance.horizon;
            if (actions[other].number() <= edge.earlier() - instance.firstJob[other] + passes * instance.count(other)) {
                return false;
            }
        }
        return true;
    }
}
