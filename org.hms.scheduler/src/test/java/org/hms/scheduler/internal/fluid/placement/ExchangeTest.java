package org.hms.scheduler.internal.fluid.placement;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.hms.scheduler.Systems;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.model.Monitor;
import org.junit.jupiter.api.Test;

class ExchangeTest {
    /** The least cut of the flow from jobs to ticks: the work outside a set of jobs, plus what the set could get. */
    private static long leastCut(Workload workload, long[] work, int cores) {
        long least = Long.MAX_VALUE;
        for (int set = 0; set < 1 << work.length; set++) {
            long cut = 0;
            int[] wanting = new int[(int) workload.horizon()];
            for (int job = 0; job < work.length; job++) {
                boolean inside = (set >> job & 1) == 1;
                cut += inside ? 0 : work[job];
                for (int tick = 0; inside && tick < workload.window(job); tick++) {
                    wanting[(int) ((workload.release(job) + tick) % workload.horizon())]++;
                }
            }
            least = Math.min(
                    least,
                    cut
                            + Arrays.stream(wanting)
                                    .map(jobs -> Math.min(jobs, cores))
                                    .sum());
        }
        return least;
    }

    @Test
    void onIdenticalCoresItFindsAMaximumFlow() {
        Random random = new Random(7);
        int overloaded = 0;
        for (int round = 0; round < 100; round++) {
            int cores = 1 + random.nextInt(3);
            long[] work = random.longs(3L * cores, 1, 10).toArray();
            String[] tasks = Arrays.stream(work)
                    .mapToObj(wcet -> wcet + " 20 " + (wcet + random.nextInt(10)) + " " + random.nextInt(20))
                    .toArray(String[]::new);
            Bench bench = Bench.of(
                    Systems.system(Systems.platform(Systems.cpu(cores)), tasks).withTick(Systems.ms("1")));
            new Exchange(bench.placement(), bench.balance(), bench.optimality(), Monitor.NONE)
                    .run(
                            new Exchange.Rules(Exchange.Reach.ANYWHERE, Exchange.Supply.ANYTHING, 1, 0),
                            job -> -bench.balance().surplus(job));
            bench.assertOrderable();
            long placed = IntStream.range(0, work.length)
                    .mapToLong(job -> Math.min(work[job], bench.ticks(job)))
                    .sum();
            assertEquals(leastCut(bench.placement().workload(), work, cores), placed, Arrays.toString(tasks));
            overloaded += placed < Arrays.stream(work).sum() ? 1 : 0;
        }
        assertTrue(overloaded > 10 && overloaded < 90, overloaded + " were overloaded");
    }
}
