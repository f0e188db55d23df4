package org.hms.scheduler.internal.sequence;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import org.hms.scheduler.PlantedTables;
import org.hms.scheduler.Systems;
import org.hms.scheduler.Tables;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Frame;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.ClusterPower;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.SleepState;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.Test;

/** Each stage of the sequence search, by the tables that it gives. */
class SequencingTest {
    private static final Cluster CPU = Systems.cluster("cpu", 2, 0, 500, 30, 1000, 200);

    private static final Budget UNLIMITED = new Budget(Monitor.NONE, null);

    private static SearchSpace space(Specification specification) {
        return SearchSpace.of(new Instance(specification)).orElseThrow();
    }

    private static Optional<List<Slice>> first(Specification specification) {
        return FirstTable.find(space(specification), false, UNLIMITED).slices();
    }

    private static List<Slice> annealed(Specification specification, List<Slice> start) {
        return new Improvement(space(specification), UNLIMITED)
                .anneal(new Improvement.Starts(List.of(start), List.of()), false, 0)
                .orElseThrow();
    }

    private static Specification.Builder pinned(Cluster cluster, String... tasks) {
        TaskSystem system = Systems.system(Systems.platform(cluster), tasks).withTick(Systems.us(10));
        Specification.Builder builder = Specification.builder(system);
        system.tasks().forEach(task -> builder.pinned(task.name()));
        return builder;
    }

    @Test
    void theFirstTableKeepsEveryRuleAndIsFoundForMostTightSystems() {
        List<PlantedTables.Planted> sample = PlantedTables.sample(100);
        int found = 0;
        for (PlantedTables.Planted planted : sample) {
            Optional<List<Slice>> slices = first(planted.specification());
            if (slices.isPresent()) {
                found++;
                assertTrue(Tables.energy(planted.specification(), slices.get()) > 0);
            }
        }
        assertTrue(found > 0.7 * sample.size(), found + " were found");
    }

    @Test
    void packingFindsTheOnlySplitThatFitsTheLowLevel() {
        Specification specification = pinned(
                        Systems.clocked(CPU, true, Rational.ZERO), "1.5 10", "3.4 10", "2.4 10", "2.5 10")
                .build();
        List<Slice> slices = new Improvement(space(specification), UNLIMITED)
                .chooseLevels(1)
                .valid()
                .get(0);
        assertEquals(2 * 0.0098 * 0.03, Tables.energy(specification, slices), 1e-12);
    }

    @Test
    void annealingGathersJobsSoThatTheClusterSleepsOnce() {
        SleepState down = new SleepState("down", Rational.ZERO, Rational.ZERO, Rational.ZERO, Systems.ms("4"));
        Specification specification = pinned(Systems.cpu(2), "2 20 10", "2 20 10 8", "2 20 12 4")
                .power("cpu", new ClusterPower(Rational.ONE, List.of(), List.of(down)))
                .build();
        List<Slice> start = first(specification).orElseThrow();
        double first = Tables.energy(specification, start);
        // Three jobs of 2 ms keep two cores awake for 4 ms if none moves, and waking costs 4 ms more.
        double least = 0.006 * 0.1 + 0.008;
        assertTrue(first > 1.1 * least);
        assertEquals(least, Tables.energy(specification, annealed(specification, start)), 1e-12);
    }

    @Test
    void annealingKeepsATableValidAndNeverRaisesItsEnergy() {
        for (PlantedTables.Planted planted : PlantedTables.sample(6)) {
            Specification specification = planted.specification();
            List<Slice> start = FirstTable.find(space(specification), true, UNLIMITED)
                    .slices()
                    .orElseThrow();
            assertTrue(
                    Tables.energy(specification, annealed(specification, start))
                            <= Tables.energy(specification, start) * (1 + 1e-6),
                    planted::toString);
        }
    }

    @Test
    void aLargeTableRepeatsAShortFrameRoundItsSlowTasks() {
        Specification specification = pinned(CPU, "0.2 1", "0.3 2", "0.5 2", "1 2000")
                .after("t3", "t1")
                .nonpreemptive("t2")
                .build();
        Frame frame = Frame.of(specification).orElseThrow();
        List<Slice> slices = FirstTable.mend(
                        space(specification),
                        frame.repeated(first(frame.system()).orElseThrow()),
                        true,
                        UNLIMITED)
                .orElseThrow();
        assertTrue(Tables.energy(specification, slices) > 0);
        assertEquals(
                1,
                slices.stream()
                        .filter(slice -> slice.task().equals("t2"))
                        .map(slice -> slice.start() % 200)
                        .distinct()
                        .count());
    }
}
