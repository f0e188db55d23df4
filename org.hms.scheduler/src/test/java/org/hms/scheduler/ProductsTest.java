package org.hms.scheduler;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hms.scheduler.model.Analysis;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.ClusterPower;
import org.hms.scheduler.model.Device;
import org.hms.scheduler.model.Interrupt;
import org.hms.scheduler.model.Method;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Outcome;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Schedule;
import org.hms.scheduler.model.Sleep;
import org.hms.scheduler.model.SleepState;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Specification;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What the search makes of interrupts, margins, waits and typical times. */
class ProductsTest {
    private static Specification.Builder mcu(int cores, String... tasks) {
        return Specification.builder(
                Systems.system(Systems.platform(Systems.cluster("cpu", cores, 20, 500, 70, 1000, 260)), tasks)
                        .withTick(Systems.us(1)));
    }

    private static Interrupt interrupt(String name, long wcet, long gap, long deadline) {
        return new Interrupt(
                name, Systems.us(wcet), Systems.us(gap), Systems.us(deadline), 0, new Audit.Core("cpu", 0), null);
    }

    private static Outcome.Solved solved(Specification.Builder builder) {
        Outcome.Solved solved = assertInstanceOf(
                Outcome.Solved.class, Scheduler.solve(builder.build()).outcome());
        assertEquals(
                List.of(), Scheduler.verify(builder.build(), solved.schedule()).violations());
        return solved;
    }

    private static Set<Rational> frequencies(Outcome.Solved solved) {
        return solved.schedule().slices().stream().map(Slice::frequency).collect(Collectors.toSet());
    }

    @Test
    void anInterruptsDeadlineDecidesHowSlowlyItsCoreMayRun() {
        assertEquals(Set.of(Systems.mhz(500)), frequencies(solved(mcu(1, "1 10").add(interrupt("i", 10, 5000, 20)))));
        assertEquals(
                Set.of(Systems.mhz(1000)), frequencies(solved(mcu(1, "1 10").add(interrupt("i", 10, 5000, 19)))));
    }

    @Test
    void anInterruptsDeadlineDecidesHowDeeplyItsCoreMaySleep() {
        ClusterPower power = new ClusterPower(
                Rational.ZERO,
                List.of(
                        new SleepState("doze", Systems.ms("10"), Rational.ZERO, Systems.us(5), Systems.us(20)),
                        new SleepState("off", Rational.ZERO, Systems.us(20), Systems.us(70), Systems.us(300))),
                List.of());
        Map.of(50L, "doze", 200L, "off")
                .forEach((deadline, state) -> assertEquals(
                        List.of(state),
                        solved(mcu(1, "1 10").power("cpu", power).add(interrupt("i", 10, 5000, deadline)))
                                .schedule()
                                .sleeps()
                                .stream()
                                .map(Sleep::state)
                                .toList()));
    }

    @Test
    void aJobThatJustFitsWithItsInterruptGetsATable() {
        assertEquals(
                1100,
                solved(mcu(1, "0.7 10 1.1").add(interrupt("radio", 400, 30_000, 30_000)))
                        .schedule()
                        .slices()
                        .get(0)
                        .length());
    }

    @Test
    void aTaskThatCannotAffordAnInterruptTakesAnotherCore() {
        assertEquals(
                List.of(1),
                solved(mcu(2, "1 10 1").add(interrupt("i", 10, 5000, 5000))).schedule().slices().stream()
                        .map(Slice::core)
                        .distinct()
                        .toList());
    }

    @Test
    void aTaskGetsItsExactFrequencyBesideAnInterrupt() {
        Specification.Builder builder =
                mcu(1, "1 10").needsExactly("t1", Systems.mhz(500)).add(interrupt("i", 10, 5000, 5000));
        assertEquals(
                Analysis.Verdict.FEASIBLE,
                Scheduler.settle(builder.build(), Monitor.NONE).verdict());
        assertEquals(Set.of(Systems.mhz(500)), frequencies(solved(builder)));
    }

    @Test
    void aDevicesEnergyIsNoLossAgainstFullSpeed() {
        Outcome.Solved solved = solved(mcu(1, "1 10 1", "1 10 7")
                .add(new Device("npu", Rational.ONE, List.of()))
                .waits("t2", "t1", Systems.ms("5"), "npu"));
        assertEquals(5e-3, solved.audit().energySplit().devices(), 1e-15);
        assertEquals(solved.schedule().energy(), solved.fullSpeedEnergy(), 1e-15);
    }

    @Test
    void aMarginCostsWhatLongerJobsDo() {
        Schedule table = solved(mcu(1, "4 10").margin(Rational.of(1, 2))).schedule();
        assertEquals(solved(mcu(1, "6 10")).schedule().energy(), table.energy(), 1e-15);
        assertTrue(table.gap() < 1e-4);
    }

    @Test
    void theTypicalPartRunsSlowlyAndTheReserveFastAndLate() {
        Outcome.Solved solved = solved(mcu(1, "7 10").typical("t1", Rational.of(2, 5)));
        assertEquals(
                Set.of(Systems.mhz(500)),
                solved.audit().typical().slices().stream().map(Slice::frequency).collect(Collectors.toSet()));
        // 5.6 ms at 50 mW above an idle power of 20 mW.
        assertEquals(0.48e-3, solved.audit().typical().energy(), 1e-9);
    }

    @Test
    void thePapersOtherMethodsRefuseWhatTheyCannotHonour() {
        for (Specification.Builder builder : List.of(
                mcu(1, "1 10").add(interrupt("i", 10, 5000, 5000)),
                mcu(1, "1 10").needs("t1", Systems.mhz(600)),
                mcu(1, "1 10").typical("t1", Rational.of(1, 2)))) {
            assertEquals(
                    Problem.METHOD,
                    assertInstanceOf(
                                    Outcome.Refused.class,
                                    Scheduler.solve(builder.build(), Method.GWA_SVFS, null, Monitor.NONE)
                                            .outcome())
                            .problem()
                            .code());
        }
    }

    static Stream<Arguments> infeasible() {
        return Stream.of(
                Arguments.of(
                        mcu(1, "0.7 10 1").add(interrupt("radio", 400, 30_000, 30_000)),
                        "Task t1 takes 1.1 ms with interrupt radio"),
                Arguments.of(
                        mcu(1, "1 10")
                                .add(interrupt("radio", 400, 30_000, 30_000))
                                .add(interrupt("uart", 20, 1000, 100)),
                        "Interrupt uart can take 420 us to be served, but is due in 100 us"),
                Arguments.of(
                        mcu(1, "1 10")
                                .add(interrupt("radio", 400, 30_000, 30_000))
                                .add(interrupt("uart", 20, 300, 1000)),
                        "Interrupt uart can come every 300 us, but its core can be held for 420 us"),
                Arguments.of(
                        mcu(1, "1 10").startJitter("t1", Systems.us(5)).add(interrupt("i", 10, 5000, 5000)),
                        "Interrupts can delay the start of t1 by 10 us"),
                Arguments.of(
                        mcu(1, "1 10", "1 10 5").waits("t2", "t1", Systems.us(3500), null),
                        "take 5.5 ms, 3.5 ms of it waiting, but t2 is due at 5 ms"),
                Arguments.of(
                        mcu(1, "0.05 10", "0.05 10", "0.05 10", "0.05 10")
                                .add(new Device("spi", Rational.ZERO, List.of()))
                                .waits("t2", "t1", Systems.ms("6"), "spi")
                                .waits("t4", "t3", Systems.ms("5"), "spi"),
                        "need device spi for 11.1 ms"),
                Arguments.of(
                        mcu(1, "4.5 10", "10 20").margin(Rational.of(1, 10)),
                        "Execution times include the margin of 10 %."),
                Arguments.of(mcu(1, "6 10").needsExactly("t1", Systems.mhz(500)), "Task t1 takes 12 ms"));
    }

    @ParameterizedTest
    @MethodSource("infeasible")
    void aProofNamesItsCauseAndRemediesThatWork(Specification.Builder builder, String cause) {
        Problem problem = assertInstanceOf(
                        Outcome.Refused.class, Scheduler.solve(builder.build()).outcome())
                .problem();
        assertEquals(Problem.INFEASIBLE, problem.code(), problem::toString);
        assertTrue(problem.message().contains(cause), problem::message);
        assertFalse(problem.remedies().isEmpty());
        problem.remedies()
                .forEach(remedy -> assertEquals(
                        Analysis.Verdict.FEASIBLE,
                        Scheduler.settle(remedy.applyTo(builder.build()), Monitor.NONE)
                                .verdict(),
                        remedy::label));
    }
}
