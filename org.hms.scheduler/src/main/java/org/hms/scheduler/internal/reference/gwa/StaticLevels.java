package org.hms.scheduler.internal.reference.gwa;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.SpeedLadder;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.lp.LinearProgram;
import org.hms.scheduler.internal.lp.Solution;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Level;
import org.hms.scheduler.model.PowerCurve;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;

/**
 * Chooses one level for each core, for GWA-SDiscrete and GWA-SVFS.
 *
 * <p>Cores at one level are alike, so in place of the paper's binaries per core it branches on how many of a cluster's
 * cores run at each level or above. Rounding those counts up always gives a solution. On ranges the problem is not
 * convex, and the search is local: it refines levels round the best so far, from an even grid and from the mean.
 */
final class StaticLevels {

    /** The branch and bound ends this close to its bound. */
    private static final double GAP = 2e-6;

    /** A count of cores this close to a whole number is one. */
    private static final double WHOLE = 1e-5;

    /** The first, even grid on a range. */
    private static final int RANGE_STEPS = 24;

    /** Each grid is only a step of a local search, and not worth solving to the end. */
    private static final int MOST_NODES_ON_RANGES = 40;

    /** Each makes the grid three times as fine; the last is far under the promised gap. */
    private static final int REFINEMENTS = 6;

    /** On either side of each chosen frequency. */
    private static final int STEPS_PER_REFINEMENT = 6;

    /** The search ends after solving programs with this many columns in all. */
    private static final long MOST_EFFORT = 1_200_000;

    /** By cluster and level, limits on the clocks at that level or above. */
    private record Node(int[][] least, int[][] most, double bound) {}

    private record Relaxed(double cost, double[][] clocks, boolean doesAllWork) {}

    private final Specification system;
    private final Speeds speeds;
    private final Budget budget;
    private final List<Cluster> clusters;
    private final boolean hasRanges;
    private final List<List<Level>> levels = new ArrayList<>();
    private List<Machine> best = new ArrayList<>();
    private double leastCost = Double.POSITIVE_INFINITY;
    private long effort;
    private boolean complete = true;

    StaticLevels(Specification system, Speeds speeds, Budget budget) {
        this.system = system;
        this.speeds = speeds;
        this.budget = budget;
        clusters = system.platform().clusters();
        hasRanges = clusters.stream().anyMatch(cluster -> cluster.range() != null);
        for (Cluster cluster : clusters) {
            best.add(new Machine(
                    levels.size(), cores(levels.size()), List.of(SpeedLadder.top(system.platform(), cluster))));
            levels.add(SpeedLadder.evenLevels(system.platform(), cluster, RANGE_STEPS));
        }
    }

    StaticLevels run() {
        if (hasRanges) {
            descend();
            List<Machine> first = best;
            double firstCost = leastCost;
            leastCost = Double.POSITIVE_INFINITY;
            meanLevels();
            descend();
            best = firstCost <= leastCost ? first : best;
        } else {
            search();
        }
        return this;
    }

    /** A task may alternate between two cores at different levels, so more cores than tasks can help. */
    private int cores(int cluster) {
        return Math.min(clusters.get(cluster).cores(), 2 * system.tasks().size());
    }

    /** Searches on ever finer levels round the best so far. */
    private void descend() {
        search();
        double step = 1.0 / RANGE_STEPS;
        for (int round = 0; round < REFINEMENTS; round++) {
            refine(2 * step);
            step *= 2.0 / STEPS_PER_REFINEMENT;
            search();
        }
    }

    /** Offers each range just above its mean frequency in the optimum with free switching, and at its ends. */
    private void meanLevels() {
        ShareProgram shares = new ShareProgram(system, speeds);
        List<List<int[]>> columns = new ArrayList<>();
        for (int cluster = 0; cluster < clusters.size(); cluster++) {
            int index = cluster;
            int row = shares.program.atMost(cores(cluster), cores(cluster), 0);
            columns.add(speeds.ladder(cluster).levels().stream()
                    .map(level -> shares.addLevel(index, level, row))
                    .toList());
        }
        Solution solution = shares.solve(budget);
        for (int index = 0; index < clusters.size(); index++) {
            Cluster cluster = clusters.get(index);
            SpeedLadder ladder = speeds.ladder(index);
            double[] time = columns.get(index).stream()
                    .mapToDouble(level -> Arrays.stream(level)
                            .filter(column -> column >= 0)
                            .mapToDouble(solution::value)
                            .sum())
                    .toArray();
            double mean = IntStream.range(0, time.length)
                            .mapToDouble(level -> time[level] * ladder.ratio(level))
                            .sum()
                    / Arrays.stream(time).sum();
            if (cluster.range() != null) {
                int above = IntStream.range(0, time.length)
                        .filter(level -> ladder.ratio(level) >= mean)
                        .findFirst()
                        .orElse(ladder.top());
                levels.set(
                        index,
                        IntStream.of(0, above, ladder.top())
                                .distinct()
                                .mapToObj(ladder.levels()::get)
                                .toList());
            }
        }
    }

    List<Machine> machines() {
        return best;
    }

    /** Whether the search ran to its end. */
    boolean isComplete() {
        return complete;
    }

    private void refine(double step) {
        for (int index = 0; index < clusters.size(); index++) {
            Cluster cluster = clusters.get(index);
            PowerCurve range = cluster.range();
            if (range == null) {
                continue;
            }
            Set<Rational> frequencies = new TreeSet<>();
            Rational fine =
                    range.high().minus(range.low()).times(Rational.of(BigDecimal.valueOf(step / STEPS_PER_REFINEMENT)));
            for (Machine machine : best) {
                for (int offset = -STEPS_PER_REFINEMENT;
                        machine.cluster() == index && offset <= STEPS_PER_REFINEMENT;
                        offset++) {
                    Rational chosen = machine.levels().get(0).frequency();
                    frequencies.add(
                            offset == 0
                                    ? chosen
                                    : SpeedLadder.roundedUp(chosen.plus(fine.times(offset)))
                                            .max(range.low())
                                            .min(range.high()));
                }
            }
            levels.set(
                    index,
                    frequencies.stream()
                            .map(frequency -> SpeedLadder.levelAt(system.platform(), cluster, frequency))
                            .toList());
        }
    }

    private int coresPerClock(int cluster) {
        return clusters.get(cluster).sharedClock() ? cores(cluster) : 1;
    }

    private void search() {
        int[][] least = new int[clusters.size()][];
        int[][] most = new int[clusters.size()][];
        for (int cluster = 0; cluster < least.length; cluster++) {
            int clocks = cores(cluster) / coresPerClock(cluster);
            least[cluster] = new int[levels.get(cluster).size() + 1];
            most[cluster] = new int[least[cluster].length];
            least[cluster][0] = clocks;
            Arrays.fill(most[cluster], 0, levels.get(cluster).size(), clocks);
        }
        PriorityQueue<Node> open = new PriorityQueue<>(Comparator.comparingDouble(Node::bound));
        open.add(new Node(least, most, Double.NEGATIVE_INFINITY));
        effort = 0;
        for (int count = 0; !open.isEmpty() && open.element().bound < leastCost * (1 - GAP); count++) {
            if (count > 0 && (effort > MOST_EFFORT || budget.isSpent())) {
                complete = false;
                return;
            }
            if (hasRanges && count > MOST_NODES_ON_RANGES) {
                return;
            }
            Node node = open.remove();
            Relaxed relaxed = relax(node.least, node.most);
            if (relaxed.doesAllWork && relaxed.cost < leastCost * (1 - GAP)) {
                List<Node> children = branch(node, relaxed);
                if (children.isEmpty() || count % (hasRanges ? 2 : 8) == 0) {
                    tryRoundedUp(relaxed);
                }
                open.addAll(children);
            }
        }
    }

    private void tryRoundedUp(Relaxed relaxed) {
        int[][] clocks = Arrays.stream(relaxed.clocks)
                .map(own -> Arrays.stream(own)
                        .mapToInt(count -> (int) Math.ceil(count - WHOLE))
                        .toArray())
                .toArray(int[][]::new);
        Relaxed fixed = relax(clocks, clocks);
        if (fixed.doesAllWork && fixed.cost < leastCost) {
            leastCost = fixed.cost;
            best = new ArrayList<>();
            for (int cluster = 0; cluster < clocks.length; cluster++) {
                for (int level = 0; level < levels.get(cluster).size(); level++) {
                    int cores = (clocks[cluster][level] - clocks[cluster][level + 1]) * coresPerClock(cluster);
                    if (cores > 0) {
                        best.add(new Machine(
                                cluster, cores, List.of(levels.get(cluster).get(level))));
                    }
                }
            }
        }
    }

    /** Splits on the count that is furthest from whole. Counts fall with the level, which limits the others too. */
    private static List<Node> branch(Node node, Relaxed relaxed) {
        double furthest = WHOLE;
        List<Node> children = List.of();
        for (int cluster = 0; cluster < node.least.length; cluster++) {
            for (int level = 0; level < node.least[cluster].length; level++) {
                double count = relaxed.clocks[cluster][level];
                if (Math.abs(count - Math.rint(count)) > furthest) {
                    furthest = Math.abs(count - Math.rint(count));
                    int[][] least = node.least.clone();
                    int[][] most = node.most.clone();
                    int at = level;
                    int[] oldLeast = least[cluster];
                    int[] oldMost = most[cluster];
                    least[cluster] = IntStream.range(0, oldLeast.length)
                            .map(each -> each <= at ? Math.max(oldLeast[each], (int) count + 1) : oldLeast[each])
                            .toArray();
                    most[cluster] = IntStream.range(0, oldMost.length)
                            .map(each -> each >= at ? Math.min(oldMost[each], (int) count) : oldMost[each])
                            .toArray();
                    children =
                            List.of(new Node(least, node.most, relaxed.cost), new Node(node.least, most, relaxed.cost));
                }
            }
        }
        return children;
    }

    private Relaxed relax(int[][] least, int[][] most) {
        ShareProgram shares = new ShareProgram(system, speeds);
        LinearProgram program = shares.program;
        int[][] countColumn = new int[least.length][];
        for (int cluster = 0; cluster < least.length; cluster++) {
            int unit = coresPerClock(cluster);
            countColumn[cluster] = new int[least[cluster].length];
            Arrays.fill(countColumn[cluster], -1);
            int below = -1;
            for (int level = 0; level < levels.get(cluster).size(); level++) {
                int row = -1;
                if (most[cluster][level] > least[cluster][level + 1]) {
                    row = program.atMost((least[cluster][level] - least[cluster][level + 1]) * unit, unit, level);
                    shares.addLevel(cluster, levels.get(cluster).get(level), row);
                }
                int range = most[cluster][level] - least[cluster][level];
                if (range > 0) {
                    int limit = program.atMost(range, range, LinearProgram.FIRST);
                    countColumn[cluster][level] = program.column(0, range / 2.0);
                    program.entry(limit, 1);
                    program.entry(row, -unit);
                    program.entry(below, unit);
                }
                below = row;
            }
        }
        effort += program.columns();
        Solution solution = shares.solve(budget);
        double[][] clocks = new double[least.length][];
        for (int cluster = 0; cluster < least.length; cluster++) {
            int[] columns = countColumn[cluster];
            int[] base = least[cluster];
            clocks[cluster] = IntStream.range(0, base.length)
                    .mapToDouble(level -> base[level] + (columns[level] < 0 ? 0 : solution.value(columns[level])))
                    .toArray();
        }
        return new Relaxed(solution.cost(), clocks, shares.doesAllWork(solution));
    }
}
