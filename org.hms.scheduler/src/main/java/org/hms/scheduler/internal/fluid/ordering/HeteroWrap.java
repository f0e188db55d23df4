package org.hms.scheduler.internal.fluid.ordering;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Hetero-Wrap (Chwa et al.), as the prose of Thammawichai and Kerrigan describes it, in O(n).
 *
 * <p>McNaughton's rule fills the first cluster forwards and the second backwards. Jobs that use both and never pause
 * go first, so each one's two parts are complements. One more job may use both; with two the rule can run a job on
 * two cores at once, and it declines.
 */
public final class HeteroWrap {
    private HeteroWrap() {}

    /** Orders one interval that starts at 0; empty if there are over two clusters or the precondition fails. */
    public static Optional<List<Piece>> order(List<Portion> portions, long length) {
        Map<Integer, long[]> jobs = new TreeMap<>();
        for (Portion portion : portions) {
            if (portion.cluster() > 1) {
                return Optional.empty();
            }
            jobs.computeIfAbsent(portion.job(), job -> new long[2])[portion.cluster()] += portion.ticks();
        }
        List<Map.Entry<Integer, long[]>> order = new ArrayList<>(jobs.entrySet());
        order.sort(Comparator.comparingInt(job -> rank(job.getValue(), length)));
        if (order.stream().filter(job -> rank(job.getValue(), length) == 1).count() > 1) {
            return Optional.empty();
        }
        List<Piece> pieces = new ArrayList<>();
        for (int cluster = 0; cluster < 2; cluster++) {
            long position = 0;
            for (Map.Entry<Integer, long[]> job : order) {
                long left = job.getValue()[cluster];
                while (left > 0) {
                    long end = Math.min(length, position + left);
                    Piece forwards = new Piece(job.getKey(), cluster, position, end);
                    pieces.add(cluster == 0 ? forwards : mirrored(forwards, length));
                    left -= end - position;
                    position = end % length;
                }
            }
        }
        return Optional.of(pieces);
    }

    static Piece mirrored(Piece piece, long length) {
        return new Piece(piece.job(), piece.cluster(), length - piece.end(), length - piece.start());
    }

    /** The paper's classes in their order: IMa, IMb, then the jobs on one cluster. */
    private static int rank(long[] ticks, long length) {
        return ticks[0] == 0 || ticks[1] == 0 ? 2 : ticks[0] + ticks[1] == length ? 0 : 1;
    }
}
