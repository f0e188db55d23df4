package org.hms.scheduler.internal.relaxation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * When the factorisation eliminates each group's and each bundle's rows.
 *
 * <p>Where groups follow one another in time, one sweep over the horizon is best. Scattered groups would stay in that
 * sweep's front to the end, so then the order is that of minimum degree (Tinney and Walker), on the graph whose edges
 * are the bundles' visits. Where far more bundles are open at once than there are groups, the bundles go first.
 */
final class EliminationOrder {
    /** The graph is held as bit sets, whose size is the square of this. */
    private static final int MOST_NODES = 10_000;

    /** In groups that have as many rows as a bundle. */
    private static final int FEW_SCATTERED = 16;

    /** With more scattered groups, minimum degree still leaves the factor dense. */
    private static final int MOST_SCATTERED = 2000;

    /** The same for a sweep, whose front holds them all. */
    private static final int MOST_SCATTERED_IN_SWEEP = 300;

    /** A front of so many bundles is quick to factor. */
    private static final int FEW_BUNDLES = 200;

    private final int groups;
    /** The groups, then the bundles. */
    private final double[] order;

    /** Takes how many more rows a group has than a bundle. */
    EliminationOrder(Bundles bundles, double groupWeight) {
        Grouping grouping = bundles.grouping();
        groups = grouping.groups();
        order = new double[groups + bundles.count()];
        if (order.length <= MOST_NODES && grouping.scattered() * groupWeight > FEW_SCATTERED) {
            byLeastDegree(neighbours(bundles), groupWeight);
        } else {
            Arrays.setAll(order, node -> node < groups ? grouping.order(node) : bundles.order(node - groups));
            if (widestFront(bundles) > Math.max(FEW_BUNDLES, 2 * groups * groupWeight)) {
                IntStream.range(0, bundles.count())
                        .forEach(bundle -> order[groups + bundle] = bundle - (double) bundles.count());
            }
        }
    }

    /** Whether the order can cope with the number of scattered groups. */
    static boolean staysSparse(Bundles bundles) {
        Grouping grouping = bundles.grouping();
        boolean byDegree = grouping.groups() + bundles.count() <= MOST_NODES;
        return grouping.scattered() <= (byDegree ? MOST_SCATTERED : MOST_SCATTERED_IN_SWEEP);
    }

    /** The most bundles that are still open when the sweep leaves a group. */
    private int widestFront(Bundles bundles) {
        int[] open = new int[groups];
        for (int bundle = 0; bundle < bundles.count(); bundle++) {
            for (int visit = 0; visit < bundles.visits(bundle); visit++) {
                open[bundles.group(bundle, visit)] +=
                        order[groups + bundle] > order[bundles.group(bundle, visit)] ? 1 : 0;
            }
        }
        return Arrays.stream(open).max().orElse(0);
    }

    private BitSet[] neighbours(Bundles bundles) {
        BitSet[] neighbours = new BitSet[order.length];
        Arrays.setAll(neighbours, node -> new BitSet());
        for (int bundle = 0; bundle < bundles.count(); bundle++) {
            for (int visit = 0; visit < bundles.visits(bundle); visit++) {
                join(neighbours, groups + bundle, bundles.group(bundle, visit));
            }
        }
        bundles.links().keySet().forEach(link -> join(neighbours, groups + link.from(), groups + link.to()));
        return neighbours;
    }

    private static void join(BitSet[] neighbours, int first, int second) {
        neighbours[first].set(second);
        neighbours[second].set(first);
    }

    private void byLeastDegree(BitSet[] neighbours, double groupWeight) {
        // An entry is the degree, then the node. Only a node's latest entry counts.
        long[] latest = new long[order.length];
        PriorityQueue<Long> queue = new PriorityQueue<>();
        for (int node = 0; node < order.length; node++) {
            latest[node] = entry(node, neighbours[node], groupWeight);
            queue.add(latest[node]);
        }
        int rank = 0;
        while (!queue.isEmpty()) {
            long first = queue.remove();
            int node = (int) first;
            if (latest[node] != first) {
                continue;
            }
            latest[node] = -1;
            order[node] = rank++;
            BitSet clique = neighbours[node];
            for (int other = clique.nextSetBit(0); other >= 0; other = clique.nextSetBit(other + 1)) {
                neighbours[other].or(clique);
                neighbours[other].clear(other);
                neighbours[other].clear(node);
                long entry = entry(other, neighbours[other], groupWeight);
                if (entry != latest[other]) {
                    latest[other] = entry;
                    queue.add(entry);
                }
            }
        }
    }

    private long entry(int node, BitSet neighbours, double groupWeight) {
        double degree = neighbours.cardinality()
                + (groupWeight - 1) * neighbours.get(0, groups).cardinality();
        return (long) degree << Integer.SIZE | node;
    }

    double ofGroup(int group) {
        return order[group];
    }

    double ofBundle(int bundle) {
        return order[groups + bundle];
    }
}
