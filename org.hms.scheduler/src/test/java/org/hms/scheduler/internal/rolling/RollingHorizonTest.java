package org.hms.scheduler.internal.rolling;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import org.hms.scheduler.EngineSets;
import org.hms.scheduler.RandomSystems;
import org.hms.scheduler.RandomSystems.Feature;
import org.hms.scheduler.Systems;
import org.hms.scheduler.Tables;
import org.hms.scheduler.internal.feasibility.Feasibility;
import org.hms.scheduler.internal.fluid.planning.Accuracy;
import org.hms.scheduler.internal.fluid.planning.Goal;
import org.hms.scheduler.internal.fluid.planning.Optimiser;
import org.hms.scheduler.internal.instance.Budget;
import org.hms.scheduler.internal.instance.Speeds;
import org.hms.scheduler.internal.instance.Tasks;
import org.hms.scheduler.internal.instance.Workload;
import org.hms.scheduler.internal.relaxation.Relaxation;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.Test;

class RollingHorizonTest {
    private static final Cluster CPU = Systems.cluster("cpu", 1, 0, 500, 30, 1000, 200);

    private static Optional<List<Slice>> plan(TaskSystem system, boolean thorough) {
        Budget budget = new Budget(Monitor.NONE, null);
        Optimiser optimiser = new Optimiser(budget);
        Specification capped = Tasks.withinPeriods(Specification.of(system));
        Speeds speeds = optimiser.speeds(capped);
        Relaxation relaxation = optimiser
                .planPerCore(new Workload(capped, system.tick()), speeds, Accuracy.ROUGH, Goal.FIRST_BOUND)
                .relaxation();
        return RollingHorizon.plan(Specification.of(system), speeds, relaxation, thorough, budget);
    }

    private static double energy(TaskSystem system) {
        return Tables.energy(Specification.of(system), plan(system, true).orElseThrow());
    }

    private static TaskSystem withOverheads(TaskSystem system) {
        return Systems.withOverheads(system, Systems.us(1), Systems.us(2), Systems.us(20));
    }

    @Test
    void everyTableOfARandomSystemIsValid() {
        int tables = 0;
        for (int seed = 0; seed < 30; seed++) {
            TaskSystem drawn = new RandomSystems(
                            seed,
                            Feature.LONG_DEADLINES,
                            Feature.SINGLE_JOBS,
                            Feature.AFFINITIES,
                            Feature.SHARED_CLOCKS,
                            Feature.RANGES,
                            Feature.OVERHEADS)
                    .system(8);
            TaskSystem system = Systems.plus(
                    drawn,
                    Task.periodic("slow", Systems.us(900), Systems.ms("100"), Systems.ms("90"), Systems.ms("33")));
            Optional<List<Slice>> slices = Feasibility.fits(Tasks.withinPeriods(Specification.of(system)), Monitor.NONE)
                    ? plan(system, seed % 4 == 0)
                    : Optional.empty();
            if (slices.isPresent()) {
                Tables.energy(Specification.of(system), slices.get());
                tables++;
            }
        }
        assertTrue(tables >= 18, "Only " + tables + " tables");
    }

    @Test
    void aLongJobIsSpreadSoThatTheSlowLevelServesThroughout() {
        TaskSystem system = withOverheads(
                Systems.system(Systems.platform(Systems.clocked(CPU, false, Systems.us(40))), "0.2 1", "11.5 40"));
        List<Slice> slices = plan(system, true).orElseThrow();
        Tables.energy(Specification.of(system), slices);
        assertEquals(
                List.of(Systems.mhz(500)),
                slices.stream().map(Slice::frequency).distinct().toList());
    }

    @Test
    void aSharedClockRisesForEachJobOfADenseTaskAndFallsBetweenThem() {
        Cluster cpu = Systems.clocked(CPU.withCores(2), true, Systems.us(10));
        TaskSystem free = Systems.system(Systems.platform(cpu), "0.95 4 1", "2 8", "1 8", "1 16", "60 320");
        TaskSystem system = withOverheads(free);
        List<Slice> slices = plan(system, true).orElseThrow();
        Tables.energy(Specification.of(system), slices);
        long fast = slices.stream()
                .filter(slice -> slice.frequency().equals(Systems.mhz(1000)))
                .mapToLong(Slice::length)
                .sum();
        // The dense task needs a quarter of the time at the top level, on one of the two cores.
        assertTrue(fast < 0.3 * 2 * 320_000, fast + " ticks at the top level");
    }

    @Test
    void aLightSystemPaysOneDispatchAJobAndNothingMore() {
        Task once = Task.single("once", Systems.us(100), Systems.ms("0"), Systems.ms("1"));
        TaskSystem system =
                withOverheads(Systems.plus(Systems.system(Systems.platform(CPU), "0.1 10 1", "0.1 180 1"), once));
        // Twenty jobs of 200 us at the slow level, each with its dispatch and at most a tick of rounding.
        assertEquals(20 * 202.5e-6 * 0.03, energy(system), 20 * 0.6e-6 * 0.03);
    }

    @Test
    void aSystemThatItsOverheadsOverloadGetsNoTable() {
        TaskSystem system = withOverheads(Systems.system(Systems.platform(CPU), "0.5 1", "0.499 1", "0.001 8"));
        assertEquals(Optional.empty(), plan(system, true));
    }

    @Test
    void overheadsCostAnEngineControllerLittleAndItsTableIsAlwaysTheSame() {
        TaskSystem free = EngineSets.system(2, 26, 3000, true);
        TaskSystem system = withOverheads(free.withPlatform(Systems.platform(
                Systems.clocked(Systems.big(4), true, Systems.us(40)),
                Systems.clocked(Systems.little(4), true, Systems.us(40)))));
        assertEquals(1, energy(system) / Systems.table(free).energy(), 0.02);
        assertEquals(plan(system, true), plan(system, true));
    }
}
