package org.hms.scheduler.internal.rents;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.hms.scheduler.internal.check.Sequences;
import org.hms.scheduler.internal.instance.Limits;
import org.hms.scheduler.model.Chain;
import org.hms.scheduler.model.Feature;
import org.hms.scheduler.model.Rents;
import org.hms.scheduler.model.Specification;
import org.jspecify.annotations.Nullable;

/** Chooses the chains and the paths of precedences that a proof counts: the tightest first, and no job twice. */
final class TightRows {
    /** The search for one path takes a step for each job and link, and all searches may take so many. */
    private static final long MOST_STEPS = 300_000;

    /** The waits that are tried for a reaction, as parts of the mean. */
    private static final double[] WAITS = {1, 0.9, 0.75, 0.5};

    final List<Rents.Latency> chains = new ArrayList<>();
    final List<List<Rents.Job>> paths = new ArrayList<>();

    /** By task, whether a chain has taken all its jobs. */
    final boolean[] chained;

    /** By task and job, the kind of path that has taken it, counted from 1. */
    final int[][] pathOf;

    private final Specification system;
    private final Sequences sequences;

    /** How many times its least a job would like to take. */
    private final double stretch;

    TightRows(Specification system, Sequences sequences, double stretch) {
        this.system = system;
        this.sequences = sequences;
        this.stretch = stretch;
        chained = new boolean[system.tasks().size()];
        pathOf = IntStream.range(0, chained.length)
                .mapToObj(task -> new int[sequences.from(task).length])
                .toArray(int[][]::new);
        system.chains().stream()
                .flatMap(this::latencies)
                .filter(latency -> excess(latency) > 0)
                .sorted(Comparator.comparingDouble(latency -> -excess(latency)))
                .forEach(this::takeIfFree);
        if (system.has(Feature.PRECEDENCE) && Limits.isSmall(system)) {
            takePaths();
        }
    }

    private Stream<Rents.Latency> latencies(Chain chain) {
        double mean = chain.tasks().stream()
                .mapToDouble(name -> (double) system.horizonTicks()
                        / system.jobs(system.task(name).orElseThrow()))
                .max()
                .orElseThrow();
        return LongStream.concat(
                        LongStream.of(0), Arrays.stream(WAITS).mapToLong(part -> (long) Math.ceil(part * mean)))
                .mapToObj(wait -> new Rents.Latency(chain.name(), wait));
    }

    /** A guess at what the bound costs: energy grows about with the square of the speed that it asks for. */
    private double excess(Rents.Latency latency) {
        return sequences
                .of(latency)
                .map(chain -> {
                    double least =
                            chain.tasks().stream().mapToLong(sequences::least).sum();
                    return chain.count() * least * (Math.pow(least * stretch / chain.limit(), 2) - 1);
                })
                .orElse(0.0);
    }

    private void takeIfFree(Rents.Latency latency) {
        List<Integer> tasks = sequences.of(latency).orElseThrow().tasks();
        if (tasks.stream().noneMatch(task -> chained[task])) {
            tasks.forEach(task -> chained[task] = true);
            chains.add(latency);
        }
    }

    /** A job with the path to it that would end last. */
    private static final class Node {
        final int task;
        final int job;
        final List<Sequences.Link> links;
        double end;

        @Nullable
        Node before;

        Node(int task, int job, List<Sequences.Link> links) {
            this.task = task;
            this.job = job;
            this.links = links;
        }
    }

    private void takePaths() {
        Node[][] nodes = IntStream.range(0, chained.length)
                .mapToObj(task -> IntStream.range(0, pathOf[task].length)
                        .mapToObj(job -> new Node(task, job, sequences.awaited(task, job)))
                        .toArray(Node[]::new))
                .toArray(Node[][]::new);
        List<Node> order = system.inOrderOfPrecedence().stream()
                .flatMap(task -> Arrays.stream(nodes[system.tasks().indexOf(task)]))
                .filter(node -> !chained[node.task])
                .toList();
        long size = order.stream().mapToLong(node -> 1L + node.links.size()).sum();
        Map<List<String>, Integer> kinds = new HashMap<>();
        for (long steps = 0; steps < MOST_STEPS; steps += size) {
            Deque<Node> path = new ArrayDeque<>();
            for (Node node = latest(nodes, order); node != null; node = node.before) {
                path.push(node);
            }
            if (path.isEmpty()) {
                return;
            }
            paths.add(path.stream()
                    .map(node -> new Rents.Job(system.tasks().get(node.task).name(), node.job))
                    .toList());
            int kind = kinds.computeIfAbsent(
                    paths.get(paths.size() - 1).stream().map(Rents.Job::task).toList(), key -> kinds.size() + 1);
            path.forEach(node -> pathOf[node.task][node.job] = kind);
        }
    }

    /** The end of the path of free jobs that would be most late, if any would. */
    private @Nullable Node latest(Node[][] nodes, List<Node> order) {
        order.forEach(node -> node.end = Double.NEGATIVE_INFINITY);
        Node latest = null;
        double most = 0;
        for (Node node : order) {
            if (pathOf[node.task][node.job] > 0) {
                continue;
            }
            double start = sequences.from(node.task)[node.job];
            node.before = null;
            for (Sequences.Link link : node.links) {
                Node other = nodes[link.task()][link.job()];
                if (!chained[other.task] && other.end + link.shift() > start) {
                    start = other.end + link.shift();
                    node.before = other;
                }
            }
            node.end = start + stretch * sequences.least(node.task);
            if (node.before != null && node.end - sequences.to(node.task)[node.job] > most) {
                most = node.end - sequences.to(node.task)[node.job];
                latest = node;
            }
        }
        return latest;
    }
}
