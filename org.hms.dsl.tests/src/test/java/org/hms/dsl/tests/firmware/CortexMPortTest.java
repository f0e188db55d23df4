package org.hms.dsl.tests.firmware;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.hms.dsl.generator.Output;
import org.hms.dsl.run.Comparison;
import org.hms.dsl.run.JobRun;
import org.hms.dsl.run.Plan;
import org.hms.dsl.table.VerifiedTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Both forms of the Cortex-M port under QEMU. */
class CortexMPortTest extends BareMetalBench {
    @ParameterizedTest
    @ValueSource(strings = {M4, "-mcpu=cortex-m0 -O2 -flto"})
    void runsTheFlightLoop(String processor) throws Exception {
        // The jobs' own checks come on top of their budgets, and a Cortex-M0 divides in software.
        VerifiedTable table =
                Plans.solved(Plans.example("ports/cortex-m/flight-loop.hms").replace("dispatch 1 us", "dispatch 3 us"));
        Comparison run = cortexM(table, processor, ON_TIME);
        assertFaultless(run);
        assertTrue(run.chains().get(0).age().orElseThrow() <= 125e-6);
        assertOnlyDiscarded(cortexM(table, processor, new Late("osd", 100_000, true)), "osd");
    }

    @Test
    void sleepsAndChangesFrequencyInMidJobOnASlowTick() throws Exception {
        Comparison run = cortexM(Plans.written("""
                platform P { cluster c { cores 1 switch 31 us idle 1 mW core sleep deep 0 mW exit 400 us level 8 MHz 2 mW level 16 MHz 5 mW } }
                system S on P { tick 30.517578125 us dispatch 31 us task a wcet 350 us rate 128 Hz nonpreemptive }
                """, """
                c 0 0 10 a 0 16
                c 0 10 20 a 0 8
                c 0 20 256 deep
                """), "-mcpu=cortex-m3 -Os", ON_TIME);
        assertFaultless(run);
        JobRun.Stretch sleep = run.run().sleeps().get(0);
        assertEquals(20 / 32768.0, run.run().trace().seconds(sleep.start()), 2e-6);
        assertEquals((256 - 14) / 32768.0, run.run().trace().seconds(sleep.end()), 2e-6);
    }

    /** It takes half the time of the next job, which then finishes late too. */
    @Test
    void theExecutiveLetsALateJobFinishBeforeTheNext() throws Exception {
        VerifiedTable table =
                Plans.written(ONE_CORE + "task a wcet 990 us period 5 ms task b wcet 990 us period 5 ms }", """
                c 0 0 1000 a 0 1000
                c 0 1000 2000 b 0 1000
                """);
        Comparison run = cortexM(table, M4, new Late("a", 150, false));
        assertEquals(
                List.of(PASSES, PASSES),
                run.tasks().stream().map(Comparison.TaskFigures::done).toList());
        assertEquals(
                List.of(1, 1),
                run.tasks().stream().map(Comparison.TaskFigures::overruns).toList());
        assertTrue(Plans.errors(run).get(1).contains("It lost its time to lateness"), Plans.errors(run)::toString);
    }

    @Test
    void theExecutiveRunsConstructorsAndLeavesPendSvToOthersUnlessItDiscards() throws Exception {
        shop.generate(Plans.solved(ONE_CORE + "task a wcet 1 ms period 5 ms nonpreemptive }"), Output.CORTEX_M);
        shop.write("jobs.c", """
                #include "S.tasks.h"
                #include "hms_cortex_m.h"
                __attribute__((constructor)) static void greet(void) { hms_board_write("constructed\\n"); }
                void PendSV_Handler(void) {}
                bool hms_discards(uint32_t task) { return task == DISCARDED; }
                void task_a(uint32_t job) { (void)job; }
                """);
        assertTrue(bootCortexM(M4 + " -DDISCARDED=1").matches("(?s)constructed\n.*overruns: 0\n"));
        assertTrue(bootCortexM(M4 + " -DDISCARDED=0").contains("error: put hms_switch_handler into the vector table"));
    }

    @Test
    void aFullBufferStillCarriesTheTotals() throws Exception {
        Plan plan = prepare(Plans.preempted(), Output.CORTEX_M, new Late("slow", 150, false));
        shop.copy("registers_m.S", "registers.S");
        bootCortexM(M4 + " registers.S -DPREEMPTIVE -UHMS_TRACE_EVENTS -DHMS_TRACE_EVENTS=8");
        List<String> errors = Plans.errors(compare(plan));
        assertTrue(errors.toString().contains("the port counted 1 overrun, 1 skipped job"), errors::toString);
    }

    @ParameterizedTest
    @ValueSource(strings = {M4, "-mcpu=cortex-m0 -O2 -flto"})
    void preemptsAndDealsWithLateJobs(String processor) throws Exception {
        String options = processor + " -DPREEMPTIVE";
        Comparison run = cortexM(Plans.preempted(), options, ON_TIME);
        assertFaultless(run);
        assertEquals(List.of(0, 0), cores(run, "slow", 1));
        assertEquals(List.of(0), cores(run, "fast", 0));
        assertFinishesLate(
                cortexM(Plans.preempted(), options, new Late("slow", 150, false)), "slow", List.of("slow 2"));
        assertOnlyDiscarded(cortexM(Plans.preempted(), options, new Late("slow", 10_000, true)), "slow");
    }

    @Test
    void movesJobsBetweenTwoCoresWithNoGap() throws Exception {
        VerifiedTable table = Plans.written("""
                platform P { cluster c { cores 2 idle 1 mW core sleep off 0 mW exit 100 us level 1 GHz 1 W } }
                system S on P { tick 1 us dispatch 10 us task a wcet 1980 us period 5 ms task b wcet 1980 us period 5 ms }
                """, """
                c 0 0 1000 a 0 1000
                c 1 1000 2000 a 0 1000
                c 1 0 1000 b 0 1000
                c 0 1000 2000 b 0 1000
                c 1 2000 5000 off
                """);
        Comparison run = cortexM(table, M33 + " -DPREEMPTIVE", ON_TIME);
        assertFaultless(run);
        assertEquals(List.of(0, 1), cores(run, "a", 1));
        assertEquals(List.of(1, 0), cores(run, "b", 1));
        assertFinishesLate(cortexM(table, M33 + " -DPREEMPTIVE", new Late("a", 170, false)), "a", List.of("a 2"));
    }

    @Test
    void runsAMotorDriveOnTwoCoresUnderNestedInterrupts() throws Exception {
        VerifiedTable table = Plans.solved(Plans.example("ports/cortex-m33/drive.hms"));
        shop.copy("drive_interrupts.c", "interrupts.c");
        Comparison run =
                cortexM(table, M33 + " -fno-lto -DPREEMPTIVE -DINTERRUPTED -Wl,--wrap=hms_board_halt", ON_TIME);
        String served = shop.read("console").replaceFirst("(?s).*\n", "");
        assertTrue(served.matches("adc (599|600), can 27[23], nested [1-9][0-9]*, late 0"), served);
        assertFaultless(run);
        assertTrue(run.chains().get(0).reaction().isPresent());
    }

    /** The Cortex-M33 catches an array that is barely touched, and the others one that is filled. */
    @ParameterizedTest
    @CsvSource({M4 + ", 1, 1", M33 + ", 4096, 0"})
    void catchesAStackThatOverflows(String processor, int step, int namesTask) throws Exception {
        shop.generate(Plans.preempted(), Output.CORTEX_M);
        shop.write("jobs.c", """
                #include "S.tasks.h"
                void task_fast(uint32_t job) { (void)job; }
                void task_slow(uint32_t job) {
                    volatile char frame[1040];
                    for (; job < sizeof frame; job += STEP) { frame[job] = 1; }
                    (void)frame[0];
                }
                """);
        String options = processor + " -DSTEP=" + step;
        assertTrue(bootCortexM(options).endsWith("overruns: 0\n"));
        assertEquals(
                "error: raise HMS_STACK_BYTES: the stack overflowed" + " in task slow".repeat(namesTask) + "\n",
                bootCortexM(options + " -DHMS_STACK_BYTES_slow=1024"));
    }

    @Test
    void fitsAVendorsProjectWithItsInterruptsAboveTheDispatcher() throws Exception {
        Plan plan = shop.generate(Plans.solved(ONE_CORE + """
                        task fast wcet 20 us period 500 us deadline 100 us
                        task slow wcet 1010 us period 4 ms
                        sporadic event wcet 20 us gap 1 ms }"""), Output.CORTEX_M);
        shop.run("rm hms_cortex_m_mps2.c hms_cortex_m_mps2.ld hms_freestanding.c")
                .exits(0);
        shop.copy("vendor_project.cpp", "main.cpp");
        shop.copy("vendor_project.ld", "flash.ld");
        shop.run(
                        "arm-none-eabi-gcc -mthumb -mcpu=cortex-m4 -mfloat-abi=hard -O2 -flto -Wall -Wextra -Werror -I.",
                        "-fno-exceptions -DHMS_TRACE_EVENTS=4096 -DHMS_PASSES=5 -nostartfiles -Wl,--gc-sections",
                        "--specs=nano.specs --specs=nosys.specs -T flash.ld main.cpp *.c -lm -o firmware")
                .exits(0);
        shop.run("qemu-system-arm -M mps2-an386", QEMU).exits(0);
        Comparison run = compare(plan);
        assertEquals(List.of(), run.deviations().all());
        assertTrue(run.tasks().get(2).done() >= 12, run.tasks()::toString);
        assertTrue(cores(run, "slow", 1).size() > 1);
        assertTrue(shop.read("console").endsWith("gain 479, dispatcher interrupted\n"));
    }
}
