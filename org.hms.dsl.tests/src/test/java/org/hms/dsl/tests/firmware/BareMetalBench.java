package org.hms.dsl.tests.firmware;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;
import org.hms.dsl.generator.Output;
import org.hms.dsl.run.Comparison;
import org.hms.dsl.run.Deviations;
import org.hms.dsl.run.JobRun;
import org.hms.dsl.run.Plan;
import org.hms.dsl.table.VerifiedTable;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Task;
import org.hms.scheduler.model.TaskSystem;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Builds and boots the bare-metal ports under QEMU, whose time is a count of instructions and so the same in every run. */
abstract class BareMetalBench {
    static final int PASSES = 3;
    private static final String FREESTANDING = "-ffreestanding -nostdlib -static -fno-pie -Wl,--build-id=none"
            + " -DHMS_TRACE_EVENTS=16384 -DHMS_PASSES=" + PASSES;
    static final String QEMU =
            "-icount shift=0,sleep=off -nodefaults -display none -no-reboot -serial file:console -kernel firmware";
    private static final String VIRT = "qemu-system-aarch64 -M virt,gic-version=2 -cpu cortex-a53 -smp 6";
    static final String M4 = "-mcpu=cortex-m4 -mfloat-abi=hard -Os";
    static final String M33 = "-mcpu=cortex-m33 -mfloat-abi=hard -O2 -flto";
    static final String ONE_CORE =
            "platform P { cluster c { cores 1 level 1 GHz 1 W } } system S on P { tick 1 us dispatch 10 us ";
    static final Late ON_TIME = new Late("", 100, false);

    /** Job 1 of the task takes so much of its budget. */
    record Late(String task, int percent, boolean discards) {}

    Workshop shop;

    @BeforeEach
    void open(@TempDir Path folder) {
        shop = new Workshop(folder);
    }

    /** Every job that is neither the late one nor skipped is done, or still has time. */
    static void assertFinishesLate(Comparison run, String task, List<String> skipped) {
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

    static void assertFaultless(Comparison run) {
        assertEquals(List.of(), run.deviations().all());
        assertFalse(run.run().trace().full());
        for (Comparison.TaskFigures task : run.tasks()) {
            assertTrue(task.done() >= (PASSES - 1) * run.run().plan().jobsPerPass(task.task()), task::toString);
            assertTrue(task.used().orElseThrow() > 0.95, task::toString);
        }
    }

    static void assertOnlyDiscarded(Comparison run, String task) {
        List<String> errors = Plans.errors(run);
        assertEquals(1, errors.size(), errors::toString);
        assertTrue(errors.get(0).startsWith("Job 1 of " + task + " was discarded"), errors::toString);
        assertEquals(
                1, run.tasks().stream().mapToInt(Comparison.TaskFigures::missed).sum());
        assertFalse(cores(run, task, 2).isEmpty());
    }

    static List<Integer> cores(Comparison run, String task, int job) {
        return run.run().jobs(task).get(job).stretches().stream()
                .map(JobRun.Stretch::core)
                .toList();
    }

    Comparison aarch64(VerifiedTable table, Late late) throws Exception {
        Plan plan = prepare(table, Output.AARCH64, late);
        shop.copy("registers.S", "registers.S");
        bootAarch64("", "");
        return compare(plan);
    }

    void bootAarch64(String options, String machine) throws Exception {
        shop.run(
                        "aarch64-linux-gnu-gcc -O2",
                        Workshop.STRICT,
                        FREESTANDING,
                        options,
                        "-T *.ld *.c *.S -lgcc -o firmware")
                .exits(0);
        shop.run(VIRT, machine, QEMU).exits(0);
    }

    Comparison cortexM(VerifiedTable table, String processor, Late late) throws Exception {
        Plan plan = prepare(table, Output.CORTEX_M, late);
        shop.copy("registers_m.S", "registers.S");
        bootCortexM(processor + " registers.S");
        return compare(plan);
    }

    String bootCortexM(String options) throws Exception {
        shop.run("arm-none-eabi-gcc -mthumb", Workshop.STRICT, FREESTANDING, options, "-T *.ld *.c -lgcc -o firmware")
                .exits(0);
        String board = options.contains("cortex-m33") ? "mps2-an521 -global sse-200.CPU0_FPU=on" : "mps2-an386";
        shop.run("qemu-system-arm -M", board, QEMU).exits(0);
        return shop.read("console");
    }

    Comparison compare(Plan plan) throws Exception {
        String console = shop.read("console");
        assertFalse(console.contains("error"), console);
        return shop.compare(plan, "console");
    }

    Plan prepare(VerifiedTable table, Output port, Late late) throws Exception {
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
