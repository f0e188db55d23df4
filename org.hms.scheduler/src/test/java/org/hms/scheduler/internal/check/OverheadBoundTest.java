package org.hms.scheduler.internal.check;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.Systems;
import org.hms.scheduler.Tables;
import org.hms.scheduler.internal.exhaustive.ExhaustiveSearch;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Platform;
import org.hms.scheduler.model.Proof;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.Test;

/** The parts of the bound that count switches and migrations. */
class OverheadBoundTest {
    private static final Rational MS = Systems.ms("1");
    private static final Cluster CPU =
            Systems.clocked(Systems.cluster("cpu", 1, 0, 500, 30, 1000, 200), false, Systems.ms("0.1"));

    private static final Specification SWITCHING =
            Specification.of(Systems.system(Systems.platform(CPU), "7.5 10").withTick(Systems.us(10)));
    private static final Specification MIGRATING = Specification.of(Systems.withOverheads(
            Systems.system(
                    Systems.platform(Systems.cluster("big", 1, 0, 1000, 200), Systems.cluster("little", 1, 0, 500, 30)),
                    "7.5 10"),
            Systems.us(10),
            Rational.ZERO,
            Systems.ms("0.5")));

    private static double bound(Specification specification, String clock, Proof.Price... prices) {
        return BoundCheck.bound(specification, new Proof(true, List.of(prices), clock), Monitor.NONE);
    }

    /** The switch takes 0.1 ms at 0.1 W, spread over the 5 ms that the job can afford at the low level. */
    @Test
    void aJobThatMixesTwoLevelsPaysForASwitch() {
        assertEquals(0.00115 + 0.1e-3 * 0.1, bound(SWITCHING, null, new Proof.Price("t1", 0, 0.336, 0, 0.1)), 1e-12);
    }

    @Test
    void aJobThatMixesTwoClustersPaysForAMigration() {
        assertEquals(
                0.00115 + 0.5e-3 * 0.12, bound(MIGRATING, null, new Proof.Price("t1", 0, 0.316, 0.02, 0.1)), 1e-12);
    }

    /** The core earns 0.3 W and 0.01 W in the two windows. The switches cost 0.2 W and 0.03 W, and at least the lesser earning. */
    @Test
    void aClockThatServesTwoWindowsPaysForBothSwitches() {
        Specification specification = Specification.of(TaskSystem.of(
                "S",
                Systems.platform(CPU),
                List.of(
                        Task.periodic("a", Systems.ms("4.9"), MS.times(10), MS.times(5), Rational.ZERO),
                        Task.periodic("b", MS.times(2), MS.times(10), MS.times(5), MS.times(5)))));
        Proof.Price[] prices = {new Proof.Price("a", 0, 0.5, 0, 0), new Proof.Price("b", 0, 0.08, 0, 0)};
        assertEquals(
                0.1e-3 * (0.2 + 0.04), bound(specification, "cpu", prices) - bound(specification, null, prices), 1e-12);
    }

    /** The toll is the switch's cost over the slack, and that quotient is beyond the range of a double. */
    @Test
    void aTinySlackDoesNotLiftTheBoundAboveFullSpeed() {
        Rational tiny = Rational.of(BigDecimal.ONE.movePointLeft(315));
        Rational period = MS.times(10);
        Specification specification = Specification.of(TaskSystem.of(
                "S",
                Systems.platform(Systems.clocked(CPU, false, tiny)),
                List.of(Task.periodic("a", period.minus(tiny), period, period, Rational.ZERO))));
        assertEquals(0.2 * 0.01, bound(specification, null, new Proof.Price("a", 0, 0.5, 0, 0.1)), 1e-12);
    }

    @Test
    void theSolverFindsSuchPrices() {
        for (Specification specification : List.of(SWITCHING, MIGRATING)) {
            Schedule table = Scheduler.solve(specification).table().orElseThrow();
            assertTrue(table.lowerBound() > 0.00115 * 1.01, () -> "" + table.lowerBound());
            Tables.assertVerdict("valid", Scheduler.verify(specification, table));
        }
    }

    @Test
    void aProofCannotFollowAClusterWithSeveralClocks() {
        Specification twoClocks = Specification.of(Systems.system(Systems.platform(CPU.withCores(2)), "5 10"));
        assertTrue(
                BoundCheck.fault(twoClocks, new Proof(true, List.of(), "cpu")).isPresent());
    }

    @Test
    void aSporadicTaskHasNoWindowToPrice() {
        Specification sporadic = Specification.of(
                TaskSystem.of("S", Systems.platform(CPU), List.of(Task.sporadic("s", MS, MS.times(10), MS.times(10)))));
        assertTrue(BoundCheck.fault(sporadic, new Proof(true, List.of(new Proof.Price("s", 0, 1, 0, 1)), null))
                .isPresent());
    }

    /** Dense tasks with long overheads, few enough for the exhaustive search. */
    private static Specification dense(Random random) {
        Rational quarter = MS.over(4);
        List<Cluster> clusters = new ArrayList<>(List.of(Systems.clocked(
                Systems.cluster(
                        "cpu", 1 + random.nextInt(2), random.nextInt(20), 500, 25 + random.nextInt(60), 1000, 260),
                random.nextBoolean(),
                quarter.times(random.nextInt(7)))));
        if (random.nextBoolean()) {
            clusters.add(Systems.cluster("slow", 1, 5, 250 * (1 + random.nextInt(2)), 10 + random.nextInt(20)));
        }
        List<Task> tasks = new ArrayList<>();
        for (int count = 1 + random.nextInt(2); tasks.size() < count; ) {
            int period = random.nextInt(3) == 0 ? 4 : 8;
            int deadline = 2 + random.nextInt(period);
            tasks.add(Task.periodic(
                    "t" + tasks.size(),
                    quarter.times(deadline + random.nextInt(3 * deadline)),
                    MS.times(period),
                    MS.times(deadline),
                    MS.times(random.nextInt(period))));
        }
        Specification.Builder builder = Specification.builder(new TaskSystem(
                "S",
                new Platform("P", clusters),
                tasks,
                MS,
                quarter.times(random.nextInt(2)),
                quarter.times(random.nextInt(5))));
        return (random.nextInt(5) == 0 ? builder.pinned("t0") : builder).build();
    }

    /** The highest bound that a random search finds, with or without prices for the windows and a clock to follow. */
    private static double climb(Specification specification, boolean counting, Random random) {
        List<String> clocks = BoundCheck.clocks(Specification.of(specification.system()));
        String clock = counting && clocks.contains("cpu") ? "cpu" : null;
        List<Task> tasks = specification.system().tasks();
        double[] prices = IntStream.range(0, 3 * tasks.size())
                .mapToDouble(at -> at % 3 == 0 ? 0.3 : at % 3 == 1 || counting ? 0.02 : 0)
                .toArray();
        double best = Double.NEGATIVE_INFINITY;
        for (int step = 0; step < 300; step++) {
            double[] moved = prices.clone();
            double size = step % 2 == 0 ? 0.5 : 0.05;
            IntStream.range(0, moved.length)
                    .filter(at -> random.nextBoolean())
                    .forEach(at -> moved[at] *= Math.exp(size * random.nextGaussian()));
            double bound = bound(
                    specification,
                    clock,
                    IntStream.range(0, tasks.size())
                            .mapToObj(at -> new Proof.Price(
                                    tasks.get(at).name(), 0, moved[3 * at], moved[3 * at + 1], moved[3 * at + 2]))
                            .toArray(Proof.Price[]::new));
            prices = bound >= best ? moved : prices;
            best = Math.max(best, bound);
        }
        return best;
    }

    @Test
    void noPricesLiftItAboveTheBestTable() {
        Random random = new Random(3);
        int solved = 0;
        int raised = 0;
        for (int run = 0; run < Integer.getInteger("rules.runs", 60); run++) {
            Specification specification = dense(random);
            Optional<Double> least = ExhaustiveSearch.run(
                            new Instance(specification), Double.POSITIVE_INFINITY, false, Monitor.NONE)
                    .slices()
                    .map(slices -> Tables.energy(specification, slices));
            if (least.isPresent()) {
                double bound = climb(specification, true, random);
                assertTrue(bound <= least.get() + 1e-17, () -> bound + " over " + least + " for " + specification);
                solved++;
                raised += bound > 1.01 * climb(specification, false, random) ? 1 : 0;
            }
        }
        // Otherwise the search would be too weak to expose a false bound.
        assertTrue(raised > solved / 10, raised + " of " + solved + " were raised");
    }
}
