package org.hms.dsl.tests.firmware;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.List;
import org.hms.dsl.generator.CTable;
import org.hms.dsl.generator.Output;
import org.hms.dsl.run.ModesPlan;
import org.hms.dsl.run.ModesRun;
import org.hms.dsl.table.VerifiedModes;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** One program for several modes, with its channels, on each port. */
class ModesOnPortsTest {
    private static final String BARE =
            "-O2 -ffreestanding -nostdlib -static -fno-pie -Wl,--build-id=none -DHMS_TRACE_EVENTS=16384";
    private static final String QEMU =
            "-icount shift=0,sleep=off -nodefaults -display none -no-reboot -serial file:console -kernel firmware";

    /** Its slices are so long that a busy machine keeps them too. */
    private static final String TWO_CORES = """
            platform P { cluster c { cores 2 idle 1 mW core sleep off 0 mW exit 1 ms level 1 GHz 1 W } }
            system A on P {
                tick 1 ms dispatch 1 ms
                task lead wcet 150 ms period 200 ms core 0 nonpreemptive
                task side wcet 150 ms period 400 ms core 1 nonpreemptive
                channel plain type uint32_t from lead to side
                channel timed type uint32_t from side to lead logical
            }
            system B extends A { task side period 200 ms }
            modes M { mode A mode B change A -> B within 402 ms change B -> A within 402 ms }
            """;

    private Workshop shop;

    @BeforeEach
    void open(@TempDir Path folder) {
        shop = new Workshop(folder);
    }

    @Test
    void theBandChangesModesOnACortexMWithSmallTables() throws Exception {
        VerifiedModes band = Plans.solvedModes(Plans.example("wearable.hms").replaceAll("type \\w+", "type uint32_t"));
        assertTrue(
                CTable.of(band.tables().get(0)).bytes() < 3000,
                () -> CTable.of(band.tables().get(0)).bytes() + " bytes");
        ModesPlan plan = shop.generate(band, Output.CORTEX_M);
        String steps = """
                static const uint32_t seconds[] = {2u, 4u, 7u, 9u, 12u, 14u}, modes[] = {1u, 0u, 2u, 1u, 0u, 9u};
                static uint32_t step;
                if (hms_current_mode() == 2u && hms_request_mode(0u)) { hms_board_write("error: undeclared\\n"); }
                if (hms_clock() >= seconds[step] * hms_clock_hz() && !hms_request_mode(modes[step++])) { hms_stop(); }
                """;
        NumberedValues values = jobs(plan, "#include \"hms_cortex_m.h\"\n" + NumberedValues.PRINT, "print", steps);
        shop.run("arm-none-eabi-gcc -mcpu=cortex-m4", Workshop.STRICT, BARE, "-T *.ld *.c -lgcc -o firmware")
                .exits(0);
        shop.run("qemu-system-arm -M mps2-an386", QEMU).exits(0);
        assertPlayed(plan, values, "console", "console", 6);
    }

    @ParameterizedTest
    @EnumSource(names = {"LINUX", "AARCH64", "CORTEX_M"})
    void twoCoresChangeModesTogether(Output port) throws Exception {
        assumeTrue(port != Output.LINUX || Runtime.getRuntime().availableProcessors() >= 2, "The table needs two CPUs");
        ModesPlan plan = shop.generate(Plans.solvedModes(TWO_CORES), port);
        String steps = "if (task == 0u && (job == 1u || job == 5u)) { hms_request_mode(1u - hms_current_mode()); }\n";
        if (port == Output.LINUX) {
            NumberedValues values = jobs(plan, "#include \"hms_linux.h\"\n#include <stdio.h>\n", "printf", steps);
            shop.run("gcc -O1 -pthread", Workshop.STRICT, "*.c -o firmware").exits(0);
            shop.run("./firmware --no-cpufreq --no-cpuidle --no-realtime --passes 5 --trace trace")
                    .exits(0);
            assertPlayed(plan, values, "trace", "stdout", 3);
            return;
        }
        boolean large = port == Output.AARCH64;
        NumberedValues values = jobs(
                plan,
                "#include \"hms_" + (large ? "aarch64" : "cortex_m") + ".h\"\n" + NumberedValues.PRINT,
                "print",
                steps);
        shop.run(
                        large ? "aarch64-linux-gnu-gcc *.S" : "arm-none-eabi-gcc -mcpu=cortex-m33",
                        Workshop.STRICT,
                        BARE,
                        "-DHMS_PASSES=5 -T *.ld *.c -lgcc -o firmware")
                .exits(0);
        shop.run(
                        large
                                ? "qemu-system-aarch64 -M virt,gic-version=2 -cpu cortex-a53 -smp 2"
                                : "qemu-system-arm -M mps2-an521",
                        QEMU)
                .exits(0);
        assertPlayed(plan, values, "console", "console", 3);
    }

    /** In this slow motion its shortest slice lasts minutes, so no load makes a job late. The jobs return at once. */
    @Test
    void theDroneChangesModesOnLinuxUnderTheThreadSanitizer() throws Exception {
        ModesPlan plan = shop.generate(Plans.solvedModes(Plans.example("flight.hms")), Output.LINUX);
        shop.write("channel_types.h", "typedef uint32_t pose_t, objects_t, path_t;\n");
        String steps = "if (task == 0u && job % 400u == 100u) { hms_request_mode(1u - hms_current_mode()); }\n";
        NumberedValues values = jobs(plan, "#include \"hms_linux.h\"\n#include <stdio.h>\n", "printf", steps);
        shop.run("gcc -O1 -pthread -fsanitize=thread", Workshop.STRICT, "*.c -o firmware")
                .exits(0);
        // The sanitizer's shadow memory needs the addresses that a kernel may otherwise randomise.
        shop.run("setarch -R ./firmware --slow-motion 1000000 --passes 8 --trace trace")
                .exits(0)
                .reports("1.600 s of slow motion");
        assertPlayed(plan, values, "trace", "stdout", 5);
    }

    private NumberedValues jobs(ModesPlan plan, String opening, String print, String steps) throws Exception {
        NumberedValues values = new NumberedValues(plan);
        shop.write("jobs.c", opening + values.tasks(print, steps));
        return values;
    }

    private void assertPlayed(ModesPlan plan, NumberedValues values, String trace, String printed, int stays)
            throws Exception {
        ModesRun run = shop.compare(plan, trace);
        assertFalse(shop.read(printed).contains("error"));
        assertEquals(List.of(), Plans.errors(run.deviations()));
        assertEquals(stays, run.stays().size());
        values.check(run, shop.read(printed));
    }
}
