package org.hms.dsl.tests.firmware;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;
import org.hms.dsl.generator.Output;
import org.hms.dsl.generator.OutputRefusedException;
import org.hms.dsl.run.Comparison;
import org.hms.dsl.run.Deviations;
import org.hms.dsl.run.JobRun;
import org.hms.dsl.run.Plan;
import org.hms.dsl.run.Trace;
import org.hms.dsl.table.VerifiedTable;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Boots the AArch64 and Cortex-M ports under QEMU, whose time is a count of instructions and so the same in every run. */
class BareMetalTest {
    private static final int PASSES = 3;
    private static final String FREESTANDING = "-ffreestanding -nostdlib -static -fno-pie -Wl,--build-id=none"
            + " -DHMS_TRACE_EVENTS=16384 -DHMS_PASSES=" + PASSES;
    private static final String QEMU =
            "-icount shift=0,sleep=off -nodefaults -display none -no-reboot -serial file:console -kernel firmware";
    private static final String VIRT = "qemu-system-aarch64 -M virt,gic-version=2 -cpu cortex-a53 -smp 6";
    private static final String M4 = "-mcpu=cortex-m4 -mfloat-abi=hard -Os";
    private static final String M33 = "-mcpu=cortex-m33 -mfloat-abi=hard -O2 -flto";
    private static final String ONE_CORE =
            "platform P { cluster c { cores 1 level 1 GHz 1 W } } system S on P { tick 1 us dispatch 10 us ";
    private static final Late ON_TIME = new Late("", 100, false);

    /** Job 1 of the task takes so much of its budget. */
    private record Late(String task, int percent, boolean discards) {}

    private Workshop shop;

    @BeforeEach
    void open(@TempDir Path folder) {
        shop = new Workshop(folder);
    }

    @Test
    void aarch64RunsRosacesDataflowOnSixCores() throws Exception {
        String board = Plans.example("boards/rk3399.hms").replaceFirst("(?sm)^system .*", "\n");
        String model = board + Plans.example("ports/aarch64/rosace.hms");
        Comparison run = aarch64(Plans.solved(model), ON_TIME);
        assertFaultless(run);
        assertTrue(run.chains().get(0).age().isPresent());
    }

    @Test
    void aarch64PreemptsMigratesAndSleeps() throws Exception {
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
    void aarch64DiscardsARunawayJobIfAskedTo() throws Exception {
        assertOnlyDiscarded(aarch64(Plans.busyAndSleepy(), new Late("a", 10_000, true)), "a");
    }

    @Test
    void aarch64LetsALateJobFinishInItsLaterSlices() throws Exception {
        assertFinishesLate(aarch64(Plans.busyAndSleepy(), new Late("d", 150, false)), "d", List.of("d 2"));
    }

    @Test
    void aarch64SkipsTheJobsThatWouldSeeALateJobsData() throws Exception {
        assertFinishesLate(aarch64(Plans.busyAndSleepy(), new Late("b", 150, false)), "b", List.of("b 2", "c 1"));
    }

    /** The boot core is then none of the table's. */
    @ParameterizedTest
    @CsvSource({"-M virtualization=on, -DHMS_FIRST_CPU=0u", "-smp 8, -DHMS_FIRST_CPU=2u"})
    void aarch64StartsAtEl2AndOnOtherCores(String machine, String options) throws Exception {
        Plan plan = prepare(Plans.busyAndSleepy(), Output.AARCH64, ON_TIME);
        shop.copy("registers.S", "registers.S");
        bootAarch64(options, machine);
        assertFaultless(compare(plan));
    }

    @Test
    void aarch64RunsConstructorsAndCatchesALargeArrayThatIsBarelyTouched() throws Exception {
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

    /** The change at 1 ms waits until 2.9 ms, while the other cluster has a job to run at 2 ms. */
    @Test
    void aarch64StallsOnlyTheClockThatChanges() throws Exception {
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

    @ParameterizedTest
    @ValueSource(strings = {M4, "-mcpu=cortex-m0 -O2 -flto"})
    void cortexMRunsTheFlightLoop(String processor) throws Exception {
        // The jobs' own checks come on top of their budgets, and a Cortex-M0 divides in software.
        VerifiedTable table =
                Plans.solved(Plans.example("ports/cortex-m/flight-loop.hms").replace("dispatch 1 us", "dispatch 3 us"));
        Comparison run = cortexM(table, processor, ON_TIME);
        assertFaultless(run);
        assertTrue(run.chains().get(0).age().orElseThrow() <= 125e-6);
        assertOnlyDiscarded(cortexM(table, processor, new Late("osd", 100_000, true)), "osd");
    }

    @Test
    void cortexMSleepsAndChangesFrequencyInMidJobOnASlowTick() throws Exception {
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
    void cortexMPreemptsAndDealsWithLateJobs(String processor) throws Exception {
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
    void cortexMMovesJobsBetweenTwoCoresWithNoGap() throws Exception {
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
    void cortexMRunsAMotorDriveOnTwoCoresUnderNestedInterrupts() throws Exception {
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
    void cortexMCatchesAStackThatOverflows(String processor, int step, int namesTask) throws Exception {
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
    void cortexMFitsAVendorsProjectWithItsInterruptsAboveTheDispatcher() throws Exception {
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

    /** The jobs return at once, so the core sleeps from then on, and its timer never comes for their reserves. */
    @ParameterizedTest
    @EnumSource(names = {"AARCH64", "CORTEX_M"})
    void aCoreSleepsThroughTheSlicesOfAJobThatHasEnded(Output port) throws Exception {
        Plan plan = shop.generate(SimulatedChipTest.band(SimulatedChipTest.BAND), port);
        shop.write("jobs.c", """
                #include "S.tasks.h"
                void task_a(uint32_t job) { (void)job; }
                void task_b(uint32_t job) { (void)job; }
                """);
        if (port == Output.AARCH64) {
            bootAarch64("", "");
        } else {
            bootCortexM(M4);
        }
        Comparison run = compare(plan);
        assertEquals(List.of(), run.deviations().all());
        Trace trace = run.run().trace();
        assertTrue(run.run().sleeps().stream()
                .anyMatch(sleep -> trace.seconds(sleep.start()) < 2.01e-3 && trace.seconds(sleep.end()) > 3.9e-3));
    }

    @Test
    void aarch64RefusesNestedInterrupts() {
        String model = ONE_CORE
                + "interrupt i wcet 1 us gap 1 ms priority 1 interrupt j wcet 1 us gap 1 ms task a wcet 1 ms period 4 ms }";
        assertRefused(Plans.written(model, "c 0 0 2000 a 0 1000"), Output.AARCH64, "Give them one priority");
    }

    @ParameterizedTest
    @EnumSource(names = {"LINUX", "AARCH64", "CORTEX_M"})
    void aPortRefusesATableWithNoTimeForItsInterrupts(Output port) throws Exception {
        String model = "platform P { cluster c { cores 1 %s level 500 MHz 1 W level 1 GHz 4 W } }"
                + " system S on P { tick 1 us %s task a wcet 30 us period 1 ms }";
        String rows = "c 0 0 30 a 0 1000\nc 0 30 60 a 0 500";
        assertRefused(Plans.written(model.formatted("", ""), rows), port, "Add 'dispatch ");
        assertRefused(Plans.written(model.formatted("switch 1 us", "dispatch 2 us"), rows), port, "'switch 3 us'");
        shop.generate(Plans.written(model.formatted("switch 2 us", "dispatch 2 us"), rows), port);
    }

    private void assertRefused(VerifiedTable table, Output port, String advice) {
        String refusal = assertThrows(OutputRefusedException.class, () -> shop.generate(table, port))
                .getMessage();
        assertTrue(refusal.contains(advice), refusal);
    }

    /** Every job that is neither the late one nor skipped is done, or still has time. */
    private static void assertFinishesLate(Comparison run, String task, List<String> skipped) {
        List<String> errors = Plans.errors(run).stream()
                .filter(error -> !error.startsWith("The run broke"))
                .toList();
        assertEquals(1 + skipped.size(), errors.size(), errors::toString);
        assertTrue(
                errors.stream()
                        .anyMatch(error ->
                                error.matches("Job 1 of " + task + " ran out of slices .* and returned at .*")),
                errors::toString);
        for (String job : skipped) {
            String[] words = job.split(" ");
            assertTrue(
                    errors.toString().contains("Job " + words[1] + " of " + words[0] + " was skipped,"),
                    errors::toString);
        }
        assertEquals(skipped.size(), run.deviations().count(Deviations.SKIPPED));
    }

    private static void assertFaultless(Comparison run) {
        assertEquals(List.of(), run.deviations().all());
        assertFalse(run.run().trace().full());
        for (Comparison.TaskFigures task : run.tasks()) {
            assertTrue(task.done() >= (PASSES - 1) * run.run().plan().jobsPerPass(task.task()), task::toString);
            assertTrue(task.used().orElseThrow() > 0.95, task::toString);
        }
    }

    private static void assertOnlyDiscarded(Comparison run, String task) {
        List<String> errors = Plans.errors(run);
        assertEquals(1, errors.size(), errors::toString);
        assertTrue(errors.get(0).startsWith("Job 1 of " + task + " was discarded"), errors::toString);
        assertEquals(
                1, run.tasks().stream().mapToInt(Comparison.TaskFigures::missed).sum());
        assertFalse(cores(run, task, 2).isEmpty());
    }

    private static List<Integer> cores(Comparison run, String task, int job) {
        return run.run().jobs(task).get(job).stretches().stream()
                .map(JobRun.Stretch::core)
                .toList();
    }

    private Comparison aarch64(VerifiedTable table, Late late) throws Exception {
        Plan plan = prepare(table, Output.AARCH64, late);
        shop.copy("registers.S", "registers.S");
        bootAarch64("", "");
        return compare(plan);
    }

    private void bootAarch64(String options, String machine) throws Exception {
        shop.run(
                        "aarch64-linux-gnu-gcc -O2",
                        Workshop.STRICT,
                        FREESTANDING,
                        options,
                        "-T *.ld *.c *.S -lgcc -o firmware")
                .exits(0);
        shop.run(VIRT, machine, QEMU).exits(0);
    }

    private Comparison cortexM(VerifiedTable table, String processor, Late late) throws Exception {
        Plan plan = prepare(table, Output.CORTEX_M, late);
        shop.copy("registers_m.S", "registers.S");
        bootCortexM(processor + " registers.S");
        return compare(plan);
    }

    private String bootCortexM(String options) throws Exception {
        shop.run("arm-none-eabi-gcc -mthumb", Workshop.STRICT, FREESTANDING, options, "-T *.ld *.c -lgcc -o firmware")
                .exits(0);
        String board = options.contains("cortex-m33") ? "mps2-an521 -global sse-200.CPU0_FPU=on" : "mps2-an386";
        shop.run("qemu-system-arm -M", board, QEMU).exits(0);
        return shop.read("console");
    }

    private Comparison compare(Plan plan) throws Exception {
        String console = shop.read("console");
        assertFalse(console.contains("error"), console);
        return shop.compare(plan, "console");
    }

    private Plan prepare(VerifiedTable table, Output port, Late late) throws Exception {
        Plan plan = shop.generate(table, port);
        List<Task> tasks = plan.system().tasks();
        List<String> names = tasks.stream().map(Task::name).toList();
        StringBuilder text = new StringBuilder("#include \"" + plan.system().name() + ".tasks.h\"\n");
        StringJoiner plans = new StringJoiner(",\n", "static const plan plans[] = {\n", "};\n");
        for (Task task : tasks) {
            StringJoiner budgets = new StringJoiner(", ");
            for (int job = 0; job < plan.jobsPerPass(task); job++) {
                budgets.add(Long.toString(nanoseconds(budget(plan, task, job))));
            }
            long after = table.specification().targets(Rule.AFTER, task.name()).stream()
                    .mapToLong(other -> 1L << names.indexOf(other))
                    .sum();
            text.append(
                    "static const uint32_t budgets_%1$s[] = {%2$s};\nvoid task_%1$s(uint32_t job) { work(%3$s, job); }\n"
                            .formatted(task.name(), budgets, names.indexOf(task.name())));
            plans.add("{%s, %s, budgets_%s, %s, %s}"
                    .formatted(
                            nanoseconds(task.offset()),
                            nanoseconds(task.period()),
                            task.name(),
                            plan.jobsPerPass(task),
                            after));
        }
        shop.write(
                "plans.h",
                text.append(plans)
                        + "#define LATE_TASK (uint32_t)%s\n#define LATE_PERCENT %su\n#define DISCARDS %s\n"
                                .formatted(names.indexOf(late.task()), late.percent(), late.discards()));
        shop.copy("checked_jobs.c", "checked_jobs.c");
        return plan;
    }

    /** How long the job runs for its whole wcet, at the speeds of its slices. */
    private static Rational budget(Plan plan, Task task, int job) {
        TaskSystem system = plan.system();
        Rational left = Rational.ONE;
        Rational time = Rational.ZERO;
        Slice before = null;
        for (Slice slice : plan.job(task, job).slices()) {
            boolean moves = before != null && plan.core(before) != plan.core(slice);
            boolean goesOn = before != null && !moves && before.end() % plan.horizonTicks() == slice.start();
            var cluster = plan.cluster(plan.core(slice));
            Rational whole = task.timeOn(system.platform(), cluster)
                    .times(cluster.topFrequency())
                    .over(slice.frequency());
            Rational part = system.tick()
                    .times(slice.length())
                    .minus(goesOn ? Rational.ZERO : system.dispatch())
                    .minus(moves ? system.migration() : Rational.ZERO)
                    .min(whole.times(left));
            time = time.plus(part);
            left = left.minus(part.over(whole));
            before = slice;
        }
        return time;
    }

    private static long nanoseconds(Rational seconds) {
        return seconds.times(1_000_000_000).floor().longValueExact();
    }
}
