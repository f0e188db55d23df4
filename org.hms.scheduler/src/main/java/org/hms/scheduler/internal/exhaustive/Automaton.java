package org.hms.scheduler.internal.exhaustive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hms.scheduler.model.Monitor;

/**
 * All that one task or one cluster can do over the horizon, if it were alone: a graph with a layer of nodes for each
 * tick. Each path from the first layer to the last ends in the state in which it began, so it can repeat.
 *
 * @param <M> what an edge does in its tick
 */
final class Automaton<M extends Automaton.Move> {
    /** What an edge costs, and the multipliers that are added to that. */
    interface Move {
        double cost();

        /** An index, or the complement of one for a multiplier that is subtracted. */
        int[] multipliers();
    }

    record Step<S, M>(M move, S next) {}

    /** A machine with states S. */
    interface Machine<S, M> {
        /** The states that it can have at the start of the first tick. */
        List<S> starts();

        List<Step<S, M>> steps(S state, int tick);

        /** Whether a state after the last tick is the start again. */
        boolean closes(S start, S end);
    }

    private record Node<S>(int start, S state) {}

    /** By tick and node, its first edge; the edges run up to the next node's first. */
    final int[][] firstEdge;

    final int[][] target;
    final List<List<M>> moves = new ArrayList<>();

    /** By tick and node: the least cost from there to the end, at the multipliers last given. */
    final double[][] toGo;

    /** By tick and edge: how much more than that least cost the best path through it has. */
    final double[][] excess;

    private Automaton(int ticks) {
        firstEdge = new int[ticks][];
        target = new int[ticks][];
        toGo = new double[ticks + 1][];
        excess = new double[ticks][];
    }

    /** Empty if it has more edges than the limit. The nodes of the first layer are the machine's starts, in order. */
    static <S, M extends Move> Optional<Automaton<M>> of(
            Machine<S, M> machine, int ticks, int mostEdges, Monitor monitor) {
        Automaton<M> automaton = new Automaton<>(ticks);
        List<S> starts = machine.starts();
        List<Node<S>> layer = IntStream.range(0, starts.size())
                .mapToObj(index -> new Node<>(index, starts.get(index)))
                .toList();
        int edges = 0;
        for (int tick = 0; tick < ticks; tick++) {
            monitor.check();
            int now = tick;
            Map<S, List<Step<S, M>>> known = new HashMap<>();
            Map<Node<S>, Integer> next = new LinkedHashMap<>();
            List<M> moves = new ArrayList<>();
            IntStream.Builder targets = IntStream.builder();
            automaton.firstEdge[tick] = new int[layer.size() + 1];
            for (int index = 0; index < layer.size(); index++) {
                Node<S> node = layer.get(index);
                for (Step<S, M> step : known.computeIfAbsent(node.state, state -> machine.steps(state, now))) {
                    if (tick + 1 < ticks || machine.closes(starts.get(node.start), step.next)) {
                        moves.add(step.move);
                        targets.add(next.computeIfAbsent(new Node<>(node.start, step.next), key -> next.size()));
                    }
                }
                automaton.firstEdge[tick][index + 1] = moves.size();
                if (edges + moves.size() > mostEdges) {
                    return Optional.empty();
                }
            }
            edges += moves.size();
            automaton.moves.add(moves);
            automaton.target[tick] = targets.build().toArray();
            automaton.toGo[tick] = new double[layer.size()];
            layer = new ArrayList<>(next.keySet());
        }
        automaton.toGo[ticks] = new double[layer.size()];
        automaton.dropDeadEnds();
        return Optional.of(automaton);
    }

    private void dropDeadEnds() {
        for (int tick = firstEdge.length - 1; tick >= 0; tick--) {
            List<M> all = moves.get(tick);
            int kept = 0;
            for (int node = 0, edge = 0; node < toGo[tick].length; node++) {
                for (; edge < firstEdge[tick][node + 1]; edge++) {
                    int next = target[tick][edge];
                    if (tick + 1 == firstEdge.length || firstEdge[tick + 1][next] < firstEdge[tick + 1][next + 1]) {
                        all.set(kept, all.get(edge));
                        target[tick][kept++] = next;
                    }
                }
                firstEdge[tick][node + 1] = kept;
            }
            all.subList(kept, all.size()).clear();
            excess[tick] = new double[kept];
        }
    }

    int edges() {
        return moves.stream().mapToInt(List::size).sum();
    }

    /** Finds the least costs by one backward pass, and returns that of the best path; infinite if there is none. */
    double price(double[][] multipliers) {
        for (int tick = firstEdge.length - 1; tick >= 0; tick--) {
            List<M> all = moves.get(tick);
            for (int node = 0; node < toGo[tick].length; node++) {
                double least = Double.POSITIVE_INFINITY;
                for (int edge = firstEdge[tick][node]; edge < firstEdge[tick][node + 1]; edge++) {
                    M move = all.get(edge);
                    double cost = move.cost() + toGo[tick + 1][target[tick][edge]];
                    for (int index : move.multipliers()) {
                        cost += index >= 0 ? multipliers[tick][index] : -multipliers[tick][~index];
                    }
                    excess[tick][edge] = cost;
                    least = cost < least ? cost : least;
                }
                toGo[tick][node] = least;
                for (int edge = firstEdge[tick][node]; edge < firstEdge[tick][node + 1]; edge++) {
                    excess[tick][edge] -= least;
                }
            }
        }
        return least();
    }

    double least() {
        return Arrays.stream(toGo[0]).min().orElse(Double.POSITIVE_INFINITY);
    }

    /** Adds how often the best path counts each multiplier. */
    void count(double[][] counts) {
        int node = 0;
        for (double least = least(); toGo[0][node] != least; ) {
            node++;
        }
        for (int tick = 0; tick < firstEdge.length; tick++) {
            int edge = firstEdge[tick][node];
            while (excess[tick][edge] > 0) {
                edge++;
            }
            for (int index : moves.get(tick).get(edge).multipliers()) {
                counts[tick][index >= 0 ? index : ~index] += index >= 0 ? 1 : -1;
            }
            node = target[tick][edge];
        }
    }
}
