package org.hms.scheduler.internal.fluid.ordering;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

class OrderingTest {
    /** The paper's five tasks, in tenths of the interval on each of two clusters of two cores. */
    private static final long[][] EXAMPLE = {{3, 7}, {6, 4}, {2, 4}, {5, 0}, {0, 5}};

    private static List<Portion> portions(long[]... ticks) {
        List<Portion> portions = new ArrayList<>();
        for (int job = 0; job < ticks.length; job++) {
            for (int cluster = 0; cluster < ticks[job].length; cluster++) {
                if (ticks[job][cluster] > 0) {
                    portions.add(Portion.of(job, cluster, ticks[job][cluster]));
                }
            }
        }
        return portions;
    }

    private static void assertOrders(List<Portion> portions, List<Piece> pieces, int[] cores, long length) {
        for (Portion portion : portions) {
            assertEquals(
                    portion.ticks(),
                    pieces.stream()
                            .filter(piece -> piece.job() == portion.job() && piece.cluster() == portion.cluster())
                            .mapToLong(piece -> piece.end() - piece.start())
                            .sum());
        }
        assertTrue(pieces.stream()
                .allMatch(piece -> piece.start() >= 0 && piece.start() < piece.end() && piece.end() <= length));
        for (Piece starting : pieces) {
            List<Piece> running = pieces.stream()
                    .filter(piece -> piece.start() <= starting.start() && starting.start() < piece.end())
                    .toList();
            assertEquals(
                    running.size(), running.stream().map(Piece::job).distinct().count());
            assertTrue(running.stream()
                            .filter(piece -> piece.cluster() == starting.cluster())
                            .count()
                    <= cores[starting.cluster()]);
        }
    }

    @Test
    void heteroWrapOrdersThePapersExample() {
        List<Piece> pieces = HeteroWrap.order(portions(EXAMPLE), 10).orElseThrow();
        assertEquals(
                List.of(
                        new Piece(0, 0, 0, 3),
                        new Piece(1, 0, 3, 9),
                        new Piece(2, 0, 9, 10),
                        new Piece(2, 0, 0, 1),
                        new Piece(3, 0, 1, 6),
                        new Piece(0, 1, 3, 10),
                        new Piece(1, 1, 0, 3),
                        new Piece(1, 1, 9, 10),
                        new Piece(2, 1, 5, 9),
                        new Piece(4, 1, 0, 5)),
                pieces);
        assertOrders(portions(EXAMPLE), pieces, new int[] {2, 2}, 10);
    }

    @Test
    void theOpenShopOrdersWhatHeteroWrapDeclines() {
        List<Portion> portions = portions(new long[] {3, 3}, new long[] {3, 3});
        assertEquals(Optional.empty(), HeteroWrap.order(portions, 10));
        assertOrders(portions, OpenShop.order(portions, new int[] {1, 1}, 10), new int[] {1, 1}, 10);
    }

    @Test
    void anyPortionsThatFitAreOrdered() {
        Random random = new Random(1);
        int wrapped = 0;
        for (int round = 0; round < 1500; round++) {
            int length = 1 + random.nextInt(30);
            int[] cores = random.ints(1 + random.nextInt(4), 1, 4).toArray();
            long[][] ticks = new long[1 + random.nextInt(10)][cores.length];
            for (int attempt = random.nextInt(600); attempt > 0; attempt--) {
                int job = random.nextInt(ticks.length);
                int cluster = random.nextInt(cores.length);
                if (Arrays.stream(ticks[job]).sum() < length
                        && Arrays.stream(ticks).mapToLong(own -> own[cluster]).sum() < (long) cores[cluster] * length) {
                    ticks[job][cluster]++;
                }
            }
            List<Portion> portions = portions(ticks);
            portions.replaceAll(p ->
                    new Portion(p.job(), p.cluster(), p.ticks(), random.nextInt(length), false, random.nextBoolean()));
            assertOrders(portions, OpenShop.order(portions, cores, length), cores, length);
            Optional<List<Piece>> pieces = HeteroWrap.order(portions, length);
            pieces.ifPresent(order -> assertOrders(portions, order, cores, length));
            wrapped += pieces.isPresent() ? 1 : 0;
        }
        assertTrue(wrapped >= 300, wrapped + " were ordered by Hetero-Wrap");
    }
}
