package org.hms.scheduler.internal.check;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.hms.scheduler.Systems;
import org.hms.scheduler.Tables;
import org.hms.scheduler.internal.instance.SleepPlan;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Cluster;
import org.hms.scheduler.model.ClusterPower;
import org.hms.scheduler.model.Device;
import org.hms.scheduler.model.Interrupt;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.SleepState;
import org.hms.scheduler.model.Specification;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rules 4, 11 and 13 to 16 and the typical energy, on tables of 20 ticks of 1 ms. */
class ProductRulesTest {
    private static final Rational MS = Systems.ms("1");

    private static Specification.Builder on(int cores, boolean shared, String... tasks) {
        Cluster cpu = Systems.clocked(Systems.cluster("cpu", cores, 20, 500, 70, 1000, 260), shared, Rational.ZERO);
        return Specification.builder(
                Systems.system(Systems.platform(cpu), tasks).withTick(MS));
    }

    private static Interrupt interrupt(String name, String wcet, String gap, String deadline, int priority) {
        return new Interrupt(
                name,
                Systems.ms(wcet),
                Systems.ms(gap),
                Systems.ms(deadline),
                priority,
                new Audit.Core("cpu", 0),
                null);
    }

    private static ClusterPower sleeps(String longest) {
        return new ClusterPower(
                Rational.ZERO,
                List.of(new SleepState(
                        "off", Rational.ZERO, MS, MS, MS.times(2), longest == null ? null : Systems.ms(longest))),
                List.of());
    }

    private static Audit audit(Specification.Builder builder, String slices, String sleeps) {
        return Verifier.measure(builder.build(), Tables.slices(slices), Tables.sleeps(sleeps));
    }

    @ParameterizedTest
    @CsvSource({"25, valid", "26, lacks 40 us of work"})
    void aJobGetsItsMargin(int percent, String verdict) {
        Tables.assertVerdict(
                verdict, audit(on(1, false, "4 20").margin(Rational.of(percent, 100)), "cpu 0 0 5 t1 0", ""));
    }

    @ParameterizedTest
    @CsvSource({
        "cpu 0 0 5 t1 0, valid",
        "cpu 0 0 4 t1 0, if interrupts come",
        "cpu 1 0 4 t1 0, valid",
        "cpu 0 0 2 t1 0; cpu 0 6 9 t1 0, valid",
        "cpu 0 0 2 t1 0; cpu 0 7 10 t1 0, if interrupts come",
        "cpu 0 0 1 t1 0; cpu 1 1 4 t1 0, if interrupts come",
        "cpu 0 0 11 t1 0 500, if interrupts come",
        "cpu 0 0 12 t1 0 500, valid"
    })
    void aJobGetsWhatInterruptsCanTakeWhileItIsUnderWay(String slices, String verdict) {
        Tables.assertVerdict(verdict, audit(on(2, false, "4 20").add(interrupt("i", "1", "10", "10", 0)), slices, ""));
    }

    @ParameterizedTest
    @CsvSource({
        "1, 1, 1000, '', valid",
        "0, 1, 1000, '', can take 3 ms to be served",
        "1, 1, 500, '', can take 2 ms to be served",
        "1, 2.9, 1000, cpu 0 10 20 off, can take 3 ms",
        "1, 3, 1000, cpu 0 10 20 off, valid"
    })
    void anInterruptWaitsForWakingAndForThoseOfNoLowerPriority(
            int priority, String deadline, int megahertz, String sleeps, String verdict) {
        Specification.Builder builder = on(1, false, "1 20")
                .power("cpu", sleeps(null))
                .add(interrupt("fast", "1", "50", deadline, priority))
                .add(interrupt("slow", "2", "50", "50", 0));
        Tables.assertVerdict(verdict, audit(builder, "cpu 0 0 10 t1 0 " + megahertz, sleeps));
    }

    @Test
    void aSharedClockWithInterruptsKeepsOneFrequency() {
        Tables.assertVerdict(
                "changes its frequency",
                audit(
                        on(2, true, "1 20").add(interrupt("i", "1", "50", "50", 0)),
                        "cpu 1 0 1 t1 0; cpu 1 1 2 t1 0 500",
                        ""));
    }

    @ParameterizedTest
    @CsvSource({"2, valid", "1.9, has a start jitter of 2 ms"})
    void theLatencyCountsAsStartJitter(String limit, String verdict) {
        Specification.Builder builder = on(1, false, "1 10", "1 20")
                .startJitter("t1", Systems.ms(limit))
                .add(interrupt("i", "1", "50", "50", 0));
        Tables.assertVerdict(verdict, audit(builder, "cpu 0 0 2 t1 0; cpu 0 11 13 t1 1; cpu 0 4 6 t2 0", ""));
    }

    @ParameterizedTest
    @CsvSource({
        "4, 6, '', valid",
        "3, 6, '', but it waits 2.5 ms",
        "4, 3, '', hold device spi at once",
        "4, 6, cpu 0 1 4 off, forbids a sleep",
        "4, 6, cpu 0 11 20 off, valid",
        "4, 6, cpu 0 11 21 off, overlaps"
    })
    void aWaitHoldsItsDevice(int second, int third, String sleeps, String verdict) {
        Specification.Builder builder = on(1, false, "1 20", "1 20", "1 20", "1 20")
                .power("cpu", sleeps(null))
                .add(new Device("spi", MS, List.of(new Device.Forbidden("cpu", "off"))))
                .waits("t2", "t1", Systems.ms("2.5"), "spi")
                .waits("t4", "t3", MS, "spi");
        Tables.assertVerdict(
                verdict,
                audit(
                        builder,
                        "cpu 0 0 1 t1 0; cpu 0 %d %d t2 0; cpu 0 %d %d t3 0; cpu 0 10 11 t4 0"
                                .formatted(second, second + 1, third, third + 1),
                        sleeps));
    }

    @ParameterizedTest
    @CsvSource({
        "needs, 500, 1000, valid",
        "needs, 600, 500, not what the task needs",
        "needs exactly, 500, 1000, not what the task needs",
        "needs exactly, 500, 500, valid"
    })
    void aSliceHasTheFrequencyThatItsTaskNeeds(String keyword, long needed, int used, String verdict) {
        Tables.assertVerdict(
                verdict,
                audit(
                        on(1, false, "1 20").add(new Rule(keyword, "t1", null, Systems.mhz(needed))),
                        "cpu 0 0 2 t1 0 " + used,
                        ""));
    }

    @Test
    void aLongGapIsSleptInSeveralSleeps() {
        Specification.Builder builder = on(1, false, "1 20").power("cpu", sleeps("8"));
        Tables.assertVerdict("is longer than the 8 ms", audit(builder, "cpu 0 0 1 t1 0", "cpu 0 1 10 off"));
        assertEquals(
                Tables.sleeps("cpu 0 1 8 off; cpu 0 8 14 off; cpu 0 14 20 off"),
                SleepPlan.of(builder.build(), Tables.slices("cpu 0 0 1 t1 0")));
    }

    @Test
    void aSleepThatADeviceForbidsStartsWhenItsHoldIsOver() {
        Specification specification = on(1, false, "1 20", "1 20")
                .power("cpu", sleeps(null))
                .add(new Device("spi", MS, List.of(new Device.Forbidden("cpu", "off"))))
                .waits("t2", "t1", MS.times(4), "spi")
                .build();
        assertEquals(
                Tables.sleeps("cpu 0 5 12 off; cpu 0 13 20 off"),
                SleepPlan.of(specification, Tables.slices("cpu 0 0 1 t1 0; cpu 0 12 13 t2 0")));
    }

    @Test
    void theTypicalPassStopsEachJobEarlyAndSleepsAfterIt() {
        Specification.Builder builder = on(1, false, "10 20")
                .power("cpu", sleeps(null))
                .typical("t1", Rational.of(1, 4))
                .battery(Rational.of(100));
        Audit audit = audit(builder, "cpu 0 0 8 t1 0 500; cpu 0 14 20 t1 0", "");
        assertEquals(Tables.slices("cpu 0 0 5 t1 0 500"), audit.typical().slices());
        // 5 ms at 70 mW, and a residency of 2 ms at 20 mW.
        assertEquals(0.39e-3, audit.typical().energy(), 1e-15);
        assertEquals(100 / (0.39e-3 / 0.02), audit.batteryLife(builder.build()).orElseThrow(), 1e-6);
    }
}
