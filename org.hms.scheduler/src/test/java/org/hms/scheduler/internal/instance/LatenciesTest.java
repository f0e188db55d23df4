package org.hms.scheduler.internal.instance;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hms.scheduler.PlantedTables;
import org.hms.scheduler.internal.check.Verifier;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Slice;
import org.junit.jupiter.api.Test;

class LatenciesTest {
    /** The chain's reaction and age by the solver's count, if each job may be so many ticks earlier or later. */
    private static long[] latencies(Instance instance, List<Slice> slices, int doubt) {
        long[] latestStart = new long[instance.jobs];
        long[] earliestEnd = new long[instance.jobs];
        Arrays.fill(latestStart, Long.MAX_VALUE);
        Arrays.fill(earliestEnd, Long.MIN_VALUE);
        for (Slice slice : slices) {
            int job = instance.firstJob[Integer.parseInt(slice.task().substring(1))] + slice.job();
            long start = instance.release[job] + Math.floorMod(slice.start() - instance.release[job], instance.horizon);
            latestStart[job] = Math.min(latestStart[job], start + doubt);
            earliestEnd[job] = Math.max(earliestEnd[job], start + slice.length() - doubt);
        }
        Latencies latencies = new Latencies(instance, latestStart, earliestEnd);
        int[] tasks = instance.chains.get(0).tasks();
        assertEquals(0, latencies.excess(instance.chains.get(0)));
        return new long[] {
            IntStream.range(0, instance.count(tasks[0]))
                    .mapToLong(job -> latencies.reaction(tasks, job, any -> {}))
                    .max()
                    .orElseThrow(),
            IntStream.range(0, instance.count(tasks[tasks.length - 1]))
                    .mapToLong(job -> latencies.age(tasks, job, any -> {}))
                    .max()
                    .orElseThrow()
        };
    }

    @Test
    void knownTimesGiveTheVerifiersLatenciesAndDoubtOnlyLowersThem() {
        int compared = 0;
        for (PlantedTables.Planted planted : PlantedTables.sample(200)) {
            Instance instance = new Instance(planted.specification());
            if (!instance.chains.isEmpty()) {
                compared++;
                Audit.Latency measured = Verifier.measure(planted.specification(), planted.slices(), List.of())
                        .chains()
                        .get(0);
                assertArrayEquals(
                        new long[] {measured.reactionTicks(), measured.ageTicks()},
                        latencies(instance, planted.slices(), 0),
                        planted::toString);
                long[] least = latencies(instance, planted.slices(), 2);
                assertTrue(least[0] <= measured.reactionTicks() && least[1] <= measured.ageTicks(), planted::toString);
            }
        }
        assertTrue(compared > 50, compared + " had a chain");
    }
}
