package org.hms.dsl.tests.firmware;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import org.hms.dsl.generator.Output;
import org.hms.dsl.generator.OutputRefusedException;
import org.hms.dsl.run.Comparison;
import org.hms.dsl.run.Plan;
import org.hms.dsl.table.VerifiedTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The logic of the FreeRTOS port, on a simulated kernel. */
class RtosTest {
    private static final String MODEL = """
            platform P { cluster c { cores 1 idle 1 mW core sleep off 0 mW exit 100 us level 1 GHz 1 W } }
            system S on P {
                tick 1 us dispatch 10 us
                task fast wcet 490 us period 2 ms
                task slow wcet 980 us period 4 ms
                sporadic event wcet 90 us gap 4 ms deadline 8 ms
            }
            """;
    private static final String TABLE = """
            c 0 0 500 fast 0 1000
            c 0 1500 2000 slow 0 1000
            c 0 2000 2500 fast 1 1000
            c 0 2500 3000 slow 0 1000
            c 0 3000 3110 event 0 1000
            c 0 500 1500 off
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"0, false, 0, 5", "500, false, 2, 4", "500, true, 1, 4"})
    void playsTheTableAndLeavesTheSlackToTheKernel(int late, boolean discards, int errors, int done) throws Exception {
        Workshop shop = new Workshop(folder);
        Plan plan = shop.generate(Plans.written(MODEL, TABLE), Output.FREERTOS);
        shop.copy("simulated_kernel.c", "hms_freertos.c");
        shop.write(
                "hms_freertos.h",
                "#include \"hms_rtos.h\"\n#define HMS_PORT_STORAGE(tasks, cores) extern int unused\n");
        shop.run(
                        "gcc -fsanitize=undefined -fno-sanitize-recover=all -DHMS_PASSES=5",
                        Workshop.STRICT,
                        "*.c -o firmware")
                .exits(0);
        String kernel = shop.run("./firmware", late, discards).exits(0).err();
        assertTrue(kernel.matches("background 3000 us, asleep 2[67].. us\n"), kernel);
        Comparison run = shop.compare(plan, "stdout");
        assertEquals(errors, Plans.errors(run).size(), Plans.errors(run)::toString);
        assertEquals(
                List.of(10, done, 5),
                run.tasks().stream().map(Comparison.TaskFigures::done).toList());
        assertEquals(2, run.run().jobs("slow").get(3).stretches().size());
    }

    @Test
    void refusesSeveralCores() {
        VerifiedTable table = Plans.written(MODEL.replace("cores 1", "cores 2"), TABLE);
        String refusal = assertThrows(
                        OutputRefusedException.class, () -> new Workshop(folder).generate(table, Output.FREERTOS))
                .getMessage();
        assertTrue(refusal.contains("runs one core"), refusal);
    }
}
