package org.hms.scheduler.internal.exhaustive;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import org.hms.scheduler.BruteForce;
import org.hms.scheduler.PlantedTables;
import org.hms.scheduler.RandomSpecifications;
import org.hms.scheduler.Systems;
import org.hms.scheduler.Tables;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Specification;
import org.junit.jupiter.api.Test;

class ExhaustiveSearchTest {
    private static ExhaustiveSearch.Finding search(Specification specification) {
        return ExhaustiveSearch.run(new Instance(specification), Double.POSITIVE_INFINITY, false, Monitor.NONE);
    }

    @Test
    void itFindsWhatABruteForceFinds() {
        int withTable = 0;
        for (int seed = 1000; seed < 1040; seed++) {
            Specification specification = new RandomSpecifications(seed).tiny();
            double least = BruteForce.leastEnergy(specification);
            ExhaustiveSearch.Finding finding = search(specification);
            assertTrue(finding.complete(), specification::toString);
            assertEquals(
                    least,
                    finding.slices()
                            .map(slices -> Tables.energy(specification, slices))
                            .orElse(Double.POSITIVE_INFINITY),
                    1e-12,
                    specification::toString);
            withTable += finding.slices().isPresent() ? 1 : 0;
        }
        assertTrue(withTable > 10 && withTable < 35, withTable + " have a table");
    }

    @Test
    void aCompleteSearchNeverMissesAPlantedTable() {
        List<PlantedTables.Planted> sample = PlantedTables.sample(200);
        int complete = 0;
        for (PlantedTables.Planted planted : sample) {
            ExhaustiveSearch.Finding finding = search(planted.specification());
            double energy = finding.slices()
                    .map(slices -> Tables.energy(planted.specification(), slices))
                    .orElse(Double.POSITIVE_INFINITY);
            assertTrue(!finding.complete() || energy <= planted.energy() * (1 + 1e-9), planted::toString);
            complete += finding.complete() ? 1 : 0;
        }
        assertTrue(complete > sample.size() * 0.8, complete + " were complete");
    }

    @Test
    void itReturnsOnlyATableThatBeatsTheKnownOne() {
        Specification specification = Specification.of(
                Systems.system(Systems.platform(Systems.cluster("cpu", 1, 0, 500, 30, 1000, 200)), "3 4")
                        .withTick(Systems.ms("1")));
        assertEquals(
                0.00046,
                Tables.energy(
                        specification,
                        ExhaustiveSearch.run(new Instance(specification), 0.0006, false, Monitor.NONE)
                                .slices()
                                .orElseThrow()),
                1e-15);
        assertEquals(
                new ExhaustiveSearch.Finding(Optional.empty(), true),
                ExhaustiveSearch.run(new Instance(specification), 0.00046, false, Monitor.NONE));
    }

    @Test
    void itClaimsNoOptimumWhereASpareCoreWouldSaveASwitch() {
        Cluster cpu = Systems.clocked(Systems.cluster("cpu", 2, 0, 500, 30, 1000, 200), false, Systems.ms("1"));
        Specification specification =
                Specification.of(Systems.system(Systems.platform(cpu), "3 4").withTick(Systems.ms("1")));
        double onTwoCores = Tables.energy(specification, Tables.slices("cpu 0 0 2 t1 0 1000; cpu 1 2 4 t1 0 500"));
        ExhaustiveSearch.Finding finding = search(specification);
        assertTrue(!finding.complete()
                || Tables.energy(specification, finding.slices().orElseThrow()) <= onTwoCores);
    }
}
