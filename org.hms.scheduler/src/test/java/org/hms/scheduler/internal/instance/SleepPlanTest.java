package org.hms.scheduler.internal.instance;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.hms.scheduler.Systems;
import org.hms.scheduler.Tables;
import org.hms.scheduler.internal.check.Verifier;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.ClusterPower;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.SleepState;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SleepPlanTest {
    private static final int HORIZON = 12;
    private static final Rational MS = Systems.ms("1");

    private static SleepState state(String name, int milliwatts, int shortest, int residency) {
        return new SleepState(
                name, Rational.of(milliwatts, 1000), Rational.ZERO, MS.times(shortest), MS.times(residency));
    }

    private static Specification chip(int cores, List<SleepState> ofCore, SleepState own, String... tasks) {
        TaskSystem system = Systems.system(Systems.platform(Systems.cluster("cpu", cores, 20, 1000, 200)), tasks)
                .withTick(MS);
        return Specification.builder(system)
                .power("cpu", new ClusterPower(Rational.parse("0.1"), ofCore, List.of(own)))
                .build();
    }

    private static IdleCost cost(Specification specification) {
        return new IdleCost(specification, specification.platform().clusters().get(0), specification.power("cpu"));
    }

    @ParameterizedTest
    @CsvSource({"1, , 0", "2, , 0", "5, doze, 15", "7, off, 40", "12, off, 240"})
    void aGapGetsTheStateThatSavesMost(int gap, String state, double milliwattTicks) {
        Specification chip =
                chip(1, List.of(state("doze", 15, 2, 2), state("off", 0, 3, 5)), state("down", 100, 1, 1), "1 12");
        assertEquals(milliwattTicks / 1000, cost(chip).coreSaving(gap), 1e-15);
        List<Slice> slices = gap == HORIZON ? List.of() : Tables.slices("cpu 0 0 " + (HORIZON - gap) + " t1 0");
        assertEquals(
                Stream.ofNullable(state).toList(),
                SleepPlan.of(chip, slices).stream().map(Sleep::state).toList());
    }

    @Test
    void aCoreSleepsAtALossIfThatLetsItsClusterSaveMore() {
        List<Slice> slices = Tables.slices("cpu 0 0 8 t1 0");
        List<SleepState> off = List.of(state("off", 0, 2, 6));
        assertEquals(
                Tables.sleeps("cpu 0 8 12 off; cpu - 8 12 down"),
                SleepPlan.of(chip(1, off, state("down", 0, 1, 1), "8 12"), slices));
        assertEquals(List.of(), SleepPlan.of(chip(1, off, state("down", 90, 1, 1), "8 12"), slices));
    }

    /** Every sleep that starts and ends in a gap, and none. */
    private static List<List<Sleep>> choices(Integer core, List<SleepState> states, long from, long to) {
        List<List<Sleep>> choices = new ArrayList<>(List.of(List.of()));
        for (SleepState state : states) {
            for (long start = from; start < to; start++) {
                for (long end = start + 1; end <= to; end++) {
                    choices.add(List.of(
                            new Sleep("cpu", core, start % HORIZON, start % HORIZON + end - start, state.name())));
                }
            }
        }
        return choices;
    }

    @Test
    void noOtherSleepInAGapSavesMore() {
        Random random = new Random(6);
        for (int round = 0; round < 60; round++) {
            int busy = 7 + random.nextInt(5);
            int start = random.nextInt(HORIZON - busy + 1);
            int[] shortest = random.ints(3, 0, 4).toArray();
            List<SleepState> ofCore = List.of(
                            state("doze", 12, shortest[0], shortest[0] + random.nextInt(2)),
                            state("off", 0, shortest[1], shortest[1] + random.nextInt(5)))
                    .subList(random.nextInt(3), 2);
            SleepState own = state("down", random.nextInt(100), shortest[2], shortest[2] + random.nextInt(3));
            Specification specification = chip(1, ofCore, own, busy + " 12");
            List<Slice> slices = Tables.slices("cpu 0 " + start + " " + (start + busy) + " t1 0");
            double least = Double.POSITIVE_INFINITY;
            for (List<Sleep> first : choices(0, ofCore, start + busy, start + HORIZON)) {
                for (List<Sleep> second : choices(null, List.of(own), start + busy, start + HORIZON)) {
                    Audit verification = Verifier.measure(
                            specification,
                            slices,
                            Stream.concat(first.stream(), second.stream()).toList());
                    least = verification.isValid() ? Math.min(least, verification.energy()) : least;
                }
            }
            assertEquals(least, Tables.energy(specification, slices), 1e-15, specification::toString);
            IdleCost cost = cost(specification);
            assertEquals(
                    least,
                    (cost.awakePower() * HORIZON
                                    + 0.18 * busy
                                    - cost.coreSaving(HORIZON - busy)
                                    - cost.clusterSaving(HORIZON - busy))
                            / 1000,
                    1e-15);
        }
    }

    @Test
    void aClusterSleepsWhereItsCoresGapsMeet() {
        Specification specification = chip(3, List.of(state("off", 0, 1, 1)), state("down", 0, 2, 2), "3 12", "4 12");
        assertEquals(
                Tables.sleeps("cpu 0 4 13 off; cpu 1 9 17 off; cpu 2 0 12 off; cpu - 9 13 down"),
                SleepPlan.of(specification, Tables.slices("cpu 0 1 4 t1 0; cpu 1 5 9 t2 0")));
    }
}
