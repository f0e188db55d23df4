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
import org.hms.dsl.run.JobRun;
import org.hms.dsl.run.Plan;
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
import org.junit.jupiter.params.provider.ValueSource;

/** Boots the AArch64 and Cortex-M ports under QEMU, whose time is a count of instructions and so the same in every run. */
class BareMetalTest {
    private static final int PASSES = 3;
    private static final String FREESTANDING = "-ffreestanding -nostdlib -static -fno-pie -Wl,--build-id=none"
            + " -DHMS_TRACE_EVENTS=16384 -DHMS_PASSES=" + PASSES;
    private static final String QEMU =
            "-icount shift=0,sleep=off -nodefaults -display none -no-reboot -serial file:console -kernel firmware";
    private static final String ONE_CORE =
            "platform P { cluster c { cores 1 level 1 GHz 1 W } } system S on P { tick 1 ms ";

    private Workshop shop;

    @BeforeEach
    void open(@TempDir Path folder) {
        shop = new Workshop(folder);
    }

    @Test
    void aarch64RunsRosacesDataflowOnSixCores() throws Exception {
        String board = Plans.example("boards/rk3399.hms").replaceFirst("(?sm)^system .*", "\n");
        String model = board + Plans.example("ports/aarch64/rosace.hms");
        Comparison run = aarch64(Plans.solved(model), "");
        assertFaultless(run);
        assertTrue(run.chains().get(0).age().isPresent());
    }

    @Test
    void aarch64PreemptsMigratesAndSleeps() throws Exception {
        Comparison run = aarch64(Plans.busyAndSleepy(), "");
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
    void aarch64ReportsARunawayJobWhichHarmsNoOther() throws Exception {
        assertOnlyOverrun(aarch64(Plans.busyAndSleepy(), "a"), "a");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-mcpu=cortex-m4 -mfloat-abi=hard -Os", "-mcpu=cortex-m0 -O2"})
    void cortexMRunsTheFlightLoop(String processor) throws Exception {
        // The jobs' own checks come on top of their budgets, and take part of the second microsecond.
        VerifiedTable table =
                Plans.solved(Plans.example("ports/cortex-m/flight-loop.hms").replace("dispatch 1 us", "dispatch 2 us"));
        Comparison run = cortexM(table, processor, "");
        assertFaultless(run);
        assertTrue(run.chains().get(0).age().orElseThrow() <= 125e-6);
        assertOnlyOverrun(cortexM(table, processor, "osd"), "osd");
    }

    @Test
    void cortexMSleepsAndChangesFrequencyInMidJobOnASlowTick() throws Exception {
        Comparison run = cortexM(Plans.written("""
                platform P { cluster c { cores 1 idle 1 mW core sleep deep 0 mW exit 400 us level 8 MHz 2 mW level 16 MHz 5 mW } }
                system S on P { tick 30.517578125 us dispatch 31 us task a wcet 400 us rate 128 Hz nonpreemptive }
                """, """
                c 0 0 10 a 0 16
                c 0 10 20 a 0 8
                c 0 20 256 deep
                """), "-mcpu=cortex-m3 -Os", "");
        assertFaultless(run);
        JobRun.Stretch sleep = run.run().sleeps().get(0);
        assertEquals(20 / 32768.0, run.run().trace().seconds(sleep.start()), 2e-6);
        assertEquals((256 - 14) / 32768.0, run.run().trace().seconds(sleep.end()), 2e-6);
    }

    @ParameterizedTest
    @CsvSource({
        "cores 1, task a wcet 1 ms period 2 ms task b wcet 4 ms period 8 ms }, all nonpreemptive",
        "cores 1, sporadic s wcet 1 ms gap 8 ms }, sporadic task s",
        "cores 2, task a wcet 1 ms period 2 ms }, runs one core"
    })
    void cortexMRefusesWhatItCannotRun(String cores, String tasks, String message) {
        VerifiedTable table = Plans.solved(ONE_CORE.replace("cores 1", cores) + tasks);
        String refusal = assertThrows(OutputRefusedException.class, () -> shop.generate(table, Output.CORTEX_M))
                .getMessage();
        assertTrue(refusal.contains(message), refusal);
    }

    private static void assertFaultless(Comparison run) {
        assertEquals(List.of(), run.deviations().all());
        assertFalse(run.run().trace().full());
        for (Comparison.TaskFigures task : run.tasks()) {
            assertTrue(task.done() >= (PASSES - 1) * run.run().plan().jobsPerPass(task.task()), task::toString);
            assertTrue(task.used().orElseThrow() > 0.95, task::toString);
        }
    }

    private static void assertOnlyOverrun(Comparison run, String task) {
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

    private Comparison aarch64(VerifiedTable table, String runaway) throws Exception {
        Plan plan = prepare(table, Output.AARCH64, runaway);
        shop.copy("registers.S", "registers.S");
        shop.run("aarch64-linux-gnu-gcc -O2", Workshop.STRICT, FREESTANDING, "-T *.ld *.c *.S -lgcc -o firmware")
                .exits(0);
        shop.run("qemu-system-aarch64 -M virt,gic-version=2 -cpu cortex-a53 -smp 6", QEMU)
                .exits(0);
        return compare(plan);
    }

    private Comparison cortexM(VerifiedTable table, String processor, String runaway) throws Exception {
        Plan plan = prepare(table, Output.CORTEX_M, runaway);
        shop.run("arm-none-eabi-gcc -mthumb", processor, Workshop.STRICT, FREESTANDING, "-T *.ld *.c -lgcc -o firmware")
                .exits(0);
        shop.run("qemu-system-arm -M mps2-an386", QEMU).exits(0);
        return compare(plan);
    }

    private Comparison compare(Plan plan) throws Exception {
        String console = shop.read("console");
        assertFalse(console.contains("error"), console);
        return shop.compare(plan, "console");
    }

    private Plan prepare(VerifiedTable table, Output port, String runaway) throws Exception {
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
                text.append(plans) + "#define RUNAWAY_TASK (uint32_t)" + names.indexOf(runaway)
                        + "\n#define RUNAWAY_JOB 1u\n");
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
