package org.hms.scheduler.internal.check;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.hms.scheduler.PlantedTables;
import org.hms.scheduler.Systems;
import org.hms.scheduler.Tables;
import org.hms.scheduler.internal.exhaustive.ExhaustiveSearch;
import org.hms.scheduler.internal.instance.Instance;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.ClusterPower;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.PowerCurve;
import org.hms.scheduler.model.Proof;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.SleepState;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BoundCheckTest {
    private static final Cluster CPU = Systems.cluster("cpu", 1, 0, 500, 30, 1000, 200);

    /** The optimum is 5 ms at each level, for 1.15 mJ. At a price of 0.34 W both levels earn 0.14 W. */
    private static final Specification MIXING =
            Specification.of(Systems.system(Systems.platform(CPU), "7.5 10").withTick(Systems.ms("1")));

    private static Proof proof(double... work) {
        return new Proof(
                true,
                IntStream.range(0, work.length)
                        .mapToObj(task -> new Proof.Price("t" + (task + 1), 0, work[task], 0, 0))
                        .toList(),
                null);
    }

    private static double bound(Specification specification, Proof proof) {
        return BoundCheck.bound(specification, proof, Monitor.NONE);
    }

    private static Audit verify(double statedBound, Proof proof) {
        Schedule schedule = new Schedule(
                "S",
                "",
                Systems.ms("1"),
                10,
                0.00115,
                statedBound,
                Tables.slices("cpu 0 0 5 t1 0 1000; cpu 0 5 10 t1 0 500"),
                List.of(),
                proof);
        return Verifier.verify(MIXING, schedule);
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "0.06, 0.45", "0.2, 0.8", "0.34, 1.15", "1, -0.5"})
    void itIsThePaymentsLessTheEarnings(double price, double millijoules) {
        assertEquals(millijoules / 1000, bound(MIXING, proof(price)), 1e-13);
    }

    @Test
    void roundingOnlyLowersIt() {
        Random random = new Random(1);
        for (int round = 0; round < 2000; round++) {
            double price = Math.scalb(random.nextDouble(), random.nextInt(80) - 20);
            Rational exact = Rational.of(new BigDecimal(price));
            Rational earned = exact.over(2)
                    .minus(Rational.parse("0.03"))
                    .max(exact.minus(Rational.parse("0.2")))
                    .max(Rational.ZERO);
            Rational truth = exact.times(Systems.ms("7.5")).minus(earned.times(Systems.ms("10")));
            assertFalse(
                    Rational.of(new BigDecimal(bound(MIXING, proof(price)))).isMoreThan(truth), () -> "At " + price);
        }
    }

    @Test
    void aSharedClockEarnsAtOneLevel() {
        Cluster two = CPU.withCores(2);
        Proof proof = proof(1, 0.2);
        assertEquals(
                0.0017, bound(Specification.of(Systems.system(Systems.platform(two), "10 10", "2 10")), proof), 1e-12);
        assertEquals(
                0.0024,
                bound(
                        Specification.of(Systems.system(
                                Systems.platform(Systems.clocked(two, true, Rational.ZERO)), "10 10", "2 10")),
                        proof),
                1e-12);
    }

    @Test
    void aRangeEarnsAtThePeakOfItsCurve() {
        PowerCurve cubic =
                new PowerCurve(Systems.mhz(100), Systems.mhz(1000), Rational.ONE, Rational.of(3), Rational.ZERO);
        Cluster cpu = new Cluster("cpu", 2, Rational.ZERO, Rational.ONE, true, Rational.ZERO, List.of(), cubic);
        double bound = bound(Specification.of(Systems.system(Systems.platform(cpu), "5 10", "5 10")), proof(1, 0.5));
        assertTrue(bound <= 0.0025 && bound > 0.0025 * (1 - 1e-5), "The bound is " + bound);
    }

    @Test
    void precedencesNarrowTheWindows() {
        TaskSystem system = Systems.system(Systems.platform(CPU.withCores(2)), "5 10", "5 10");
        assertEquals(-0.006, bound(Specification.of(system), proof(1, 1)), 1e-12);
        assertEquals(
                0.002, bound(Specification.builder(system).after("t2", "t1").build(), proof(1, 1)), 1e-12);
    }

    @Test
    void wakingIsChargedWhereEveryGapIsShort() {
        SleepState off = new SleepState("off", Rational.ZERO, Rational.ZERO, Rational.ZERO, Systems.ms("3"));
        Specification specification = Specification.builder(
                        Systems.system(Systems.platform(Systems.cluster("cpu", 1, 60, 1000, 200)), "4 10"))
                .power("cpu", new ClusterPower(Rational.ZERO, List.of(off), List.of()))
                .build();
        assertEquals(0.004 * 0.2 + 0.003 * 0.06, bound(specification, proof(0.17)), 1e-12);
        // One job can end at 4 ms, and the next start at 12 ms.
        TaskSystem tighter = Systems.system(specification.system().platform(), "4 10 6", "1 20");
        assertEquals(0.02 * 0.06 * 3 / 8, bound(specification.withSystem(tighter), proof()), 1e-12);
    }

    @Test
    void aClusterThatIsTooSlowForOneJobIsBarredOnlyToAPinnedTask() {
        TaskSystem system =
                Systems.system(Systems.platform(CPU, Systems.cluster("slow", 1, 0, 500, 10)), "2 10", "2 5");
        Specification unbroken = Specification.builder(system)
                .after("t2", "t1")
                .nonpreemptive("t2")
                .build();
        assertTrue(Assumptions.of(unbroken).usable()[1][1]);
        assertFalse(Assumptions.of(unbroken.toBuilder().pinned("t2").build()).usable()[1][1]);
    }

    @Test
    void aTableMayStateWhatItsProofGivesAndNoMore() {
        double proven = bound(MIXING, proof(0.2));
        assertEquals(proven, verify(proven, proof(0.2)).provenBound().orElseThrow());
        Tables.assertVerdict("valid", verify(proven, proof(0.2)));
        Tables.assertVerdict("valid", verify(proven / 2, proof(0.2)));
        Tables.assertVerdict("its proof gives only", verify(Math.nextUp(proven), proof(0.2)));
        Tables.assertVerdict("above its energy", verify(Double.NaN, proof(0.2)));
    }

    @ParameterizedTest
    @CsvSource({
        "does not have, t9, 0, 1, 0",
        "does not have, t1, 1, 1, 0",
        "does not have, t1, -1, 1, 0",
        "between 0, t1, 0, -1, 0",
        "between 0, t1, 0, 1, -1",
        "between 0, t1, 0, NaN, 0",
        "between 0, t1, 0, 1, NaN",
        "between 0, t1, 0, Infinity, 0",
        "between 0, t1, 0, 1, 1e101"
    })
    void aMalformedPriceIsRejected(String expected, String task, int job, double work, double dispatch) {
        Tables.assertVerdict(
                expected, verify(0, new Proof(true, List.of(new Proof.Price(task, job, work, dispatch, 0)), null)));
    }

    @Test
    void aJobHasOnePrice() {
        Proof.Price price = new Proof.Price("t1", 0, 1, 0, 0);
        Tables.assertVerdict("out of order", verify(0, new Proof(true, List.of(price, price), null)));
    }

    /** The highest bound that a random search over each job's two prices finds. */
    private static double climb(Specification specification, boolean wholeTicks, Random random) {
        List<Proof.Price> prices = new ArrayList<>();
        for (Task task : specification.system().tasks()) {
            int jobs = task.kind() == Task.Kind.PERIODIC
                    ? specification.horizon().over(task.period()).floor().intValueExact()
                    : 1;
            IntStream.range(0, jobs).forEach(job -> prices.add(new Proof.Price(task.name(), job, 0.2, 0.05, 0)));
        }
        double best = Double.NEGATIVE_INFINITY;
        for (int step = 0; step < 150; step++) {
            double factor = Math.exp(random.nextGaussian() * (step % 2 == 0 ? 0.7 : 0.1));
            List<Proof.Price> moved = prices.stream()
                    .map(price -> new Proof.Price(
                            price.task(),
                            price.job(),
                            price.work() * (random.nextBoolean() ? factor : 1),
                            price.dispatch() * (random.nextBoolean() ? factor : 1),
                            0))
                    .toList();
            double bound = bound(specification, new Proof(wholeTicks, moved, null));
            if (bound >= best) {
                best = bound;
                Collections.copy(prices, moved);
            }
        }
        return best;
    }

    @Test
    void noPricesLiftItAboveTheBestTable() {
        Random random = new Random(2);
        List<PlantedTables.Planted> sample = PlantedTables.sample(120);
        int close = 0;
        for (PlantedTables.Planted planted : sample) {
            Specification specification = planted.specification();
            double least = ExhaustiveSearch.run(new Instance(specification), planted.energy(), false, Monitor.NONE)
                    .slices()
                    .map(slices -> Tables.energy(specification, slices))
                    .orElse(planted.energy());
            double bound = climb(specification, random.nextBoolean(), random);
            assertTrue(bound <= least + 1e-17, () -> bound + " over " + least + " for " + planted);
            close += bound > 0.98 * least ? 1 : 0;
        }
        // Otherwise the search would be too weak to expose a false bound.
        assertTrue(close > sample.size() / 5, close + " came close");
    }
}
