package org.hms.dsl.tests.firmware;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.hms.dsl.generator.Output;
import org.hms.dsl.run.Comparison;
import org.hms.dsl.run.Plan;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The AArch64 port under QEMU. */
class Aarch64PortTest extends BareMetalBench {
    @Test
    void runsRosacesDataflowOnSixCores() throws Exception {
        String board = Plans.example("boards/rk3399.hms").replaceFirst("(?sm)^system .*", "\n");
        String model = board + Plans.example("ports/aarch64/rosace.hms");
        Comparison run = aarch64(Plans.solved(model), ON_TIME);
        assertFaultless(run);
        assertTrue(run.chains().get(0).age().isPresent());
    }

    @Test
    void preemptsMigratesAndSleeps() throws Exception {
        Comparison run = aarch64(Plans.busyAndSleepy(), ON_TIME);
        assertFaultless(run);
        for (int pass = 0; pass < PASSES - 1; pass++) {
            assertEquals(List.of(0, 1, 3), cores(run, "a", pass));
            assertEquals(List.of(1, 0), cores(run, "b", pass));
            assertEquals(List.of(2), cores(run, "d", 2 * pass));
            assertEquals(List.of(5, 5), cores(run, "e", pass));
        }
        assertEquals(9 * PASSES + 1, run.run().sleeps().size());
    }

    @Test
    void discardsARunawayJobIfAskedTo() throws Exception {
        assertOnlyDiscarded(aarch64(Plans.busyAndSleepy(), new Late("a", 10_000, true)), "a");
    }

    @Test
    void letsALateJobFinishInItsLaterSlices() throws Exception {
        assertFinishesLate(aarch64(Plans.busyAndSleepy(), new Late("d", 150, false)), "d", List.of("d 2"));
    }

    @Test
    void skipsTheJobsThatWouldSeeALateJobsData() throws Exception {
        assertFinishesLate(aarch64(Plans.busyAndSleepy(), new Late("b", 150, false)), "b", List.of("b 2", "c 1"));
    }

    /** The boot core is then none of the table's. */
    @ParameterizedTest
    @CsvSource({"-M virtualization=on, -DHMS_FIRST_CPU=0u", "-smp 8, -DHMS_FIRST_CPU=2u"})
    void startsAtEl2AndOnOtherCores(String machine, String options) throws Exception {
        Plan plan = prepare(Plans.busyAndSleepy(), Output.AARCH64, ON_TIME);
        shop.copy("registers.S", "registers.S");
        bootAarch64(options, machine);
        assertFaultless(compare(plan));
    }

    @Test
    void runsConstructorsAndCatchesALargeArrayThatIsBarelyTouched() throws Exception {
        shop.generate(Plans.preempted(), Output.AARCH64);
        shop.write("jobs.c", """
                #include "S.tasks.h"
                #include "hms_aarch64.h"
                __attribute__((constructor)) static void greet(void) { hms_board_write("constructed\\n"); }
                void task_fast(uint32_t job) { volatile char frame[20000]; frame[job] = 1; (void)frame[0]; }
                void task_slow(uint32_t job) { (void)job; }
                """);
        bootAarch64("-flto", "");
        assertEquals(
                "constructed\nerror: raise HMS_STACK_BYTES: the stack overflowed in task fast\n", shop.read("console"));
    }

    /** The slice of b begins during a handler. A board may give the timer any rank. */
    @ParameterizedTest
    @ValueSource(strings = {"", "-DTIMER_RANK=7u"})
    void nestsInterruptsByRankAndKeepsTheirRegisters(String options) throws Exception {
        Plan plan = shop.generate(Plans.written(ONE_CORE + """
                interrupt low wcet 100 us gap 4 ms interrupt high wcet 10 us gap 4 ms priority 1
                task a wcet 100 us period 4 ms task b wcet 100 us period 4 ms }""", """
                c 0 0 500 a 0 1000
                c 0 500 1000 b 0 1000
                """), Output.AARCH64);
        shop.copy("nested_interrupts.c", "jobs.c");
        bootAarch64(options, "");
        assertEquals(List.of(), Plans.errors(compare(plan)));
        assertTrue(shop.read("console").startsWith("(low(high)kept)(last)\n".repeat(PASSES)), shop.read("console"));
    }

    /** The change at 1 ms waits until 2.9 ms, while the other cluster has a job to run at 2 ms. */
    @Test
    void stallsOnlyTheClockThatChanges() throws Exception {
        Plan plan = shop.generate(Plans.written("""
                platform P {
                    cluster a { cores 1 switch 2 ms level 500 MHz 100 mW level 1 GHz 800 mW }
                    cluster b { cores 1 level 1 GHz 800 mW }
                }
                system S on P {
                    tick 1 us dispatch 20 us
                    task fast wcet 10 us period 10 ms task slow wcet 10 us period 10 ms task loop wcet 10 us period 10 ms
                }
                """, """
                a 0 1000 4000 fast 0 1000
                a 0 5000 8000 slow 0 500
                b 0 2000 2100 loop 0 1000
                """), Output.AARCH64);
        shop.write("jobs.c", """
                #include "S.tasks.h"
                #include "hms_aarch64.h"
                void __wrap_hms_board_set_frequency(uint32_t clock, uint64_t hertz);
                void __wrap_hms_board_set_frequency(uint32_t clock, uint64_t hertz) {
                    uint64_t start = hms_clock();
                    while (start > 0u && clock == 0u && hertz > 0u && hms_clock() - start < hms_clock_hz() * 19u / 10000u) {
                        __asm__ volatile("yield");
                    }
                }
                void task_fast(uint32_t job) { (void)job; }
                void task_slow(uint32_t job) { (void)job; }
                void task_loop(uint32_t job) { (void)job; }
                """);
        bootAarch64("-Wl,--wrap=hms_board_set_frequency", "");
        Comparison run = compare(plan);
        assertEquals(List.of(), Plans.errors(run));
        assertTrue(run.tasks().get(0).lateness().orElseThrow() > 1.8e-3);
    }
}
