package org.hms.cli;

import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code hms verify --c}. */
@Timeout(120)
class CompiledTableTest {
    private static final String SLEEPER = """
            platform Q { cluster cpu { cores 1 level 1 GHz 100 mW idle 20 mW core sleep off 1 mW exit 100 us } }
            system S on Q { tick 1 us task a wcet 1 ms period 4 ms deadline 1 ms task b wcet 1 ms period 8 ms }
            """;

    @TempDir
    Path folder;

    private Path generate(String systems) throws IOException {
        Path model = Call.model(folder, systems);
        Call.of("generate", model, "-o", folder, "--emit", "c").exits(0);
        return model;
    }

    private Call verify(Path model, String system) {
        return Call.of(
                "verify",
                model,
                folder.resolve(system + ".schedule.json"),
                "--c",
                folder.resolve(system + ".schedule.c"));
    }

    @Test
    void theDronePlaysItsTable() {
        Call.of("generate", Call.DRONE, "-o", folder, "--emit", "c").exits(0);
        verify(Call.DRONE, "Drone").exits(0).prints("The C: plays this table");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                SLEEPER,
                "system S on P { tick 1 us task a wcet 3 ms period 4 ms offset 10 ms }",
                "system S on P { tick 1 us task a wcet 100 us period 1 ms task b wcet 1 ms period 1 s }",
                "system S on P { tick 1 us task a wcet 1 ms period 4 ms sporadic e wcet 1 ms gap 8 ms }",
                "system S on P { tick 1 us task a wcet 1 ms period 4 ms task b wcet 1 ms period 8 ms"
                        + " channel c type own_t from a to b }"
            })
    void generatedCPlaysItsTable(String system) throws IOException {
        verify(generate(system), "S").exits(0).prints("The C: plays this table");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "S.schedule.c | {0u, 1000u, 3u | {0u, 999u, 3u | At tick 999, core cpu 0 is idle in the C",
                "S.schedule.c | {0u, 1000u, 3u | {0u, 1000u, 7u | running job 0 of task a in the table",
                "S.schedule.c | {0u, 1000u, 3u | {0u, 1000u, 1u | task a whose slices are over is none in the C",
                "S.schedule.c | 1000000000u, | 900000000u, | at 900000000 Hz in the C",
                "S.schedule.c | .horizon = 8000u | .horizon = 8001u | At tick 8000",
                "S.schedule.c | .horizon = 8000u | .horizon = 0u | does not play to the end",
                "S.schedule.c | denominator = 1000000u | denominator = 1000u | a tick of 1/1000 s",
                "S.schedule.c | = &sleeps | = NULL | awake in the C, but in sleep state 0",
                "S.schedule.c | hms_table_S | hms_table_T | cannot build",
                "hms_dispatch.c | state->pass += table->horizon | state->pass += 2u * table->horizon | At tick 8000"
            })
    void aChangeToTheCIsFound(String name, String from, String to, String message) throws IOException {
        Path model = generate(SLEEPER);
        String text = Files.readString(folder.resolve(name));
        assertNotEquals(text, text.replace(from, to), text);
        Files.writeString(folder.resolve(name), text.replace(from, to));
        verify(model, "S").exits(1).reports(message);
    }

    @Test
    void whatIsMissingIsNamed() throws IOException {
        Path model = generate(SLEEPER);
        Path table = folder.resolve("S.schedule.json");
        Call.of("verify", model, table, "--c", folder.resolve("S.schedule.c"), "--cc", folder.resolve("none"))
                .exits(1)
                .reports("Cannot run", "--cc");
        Call.of("verify", model, table, "--cc", "cc").exits(2).reports("--c FILE");
        Call.of("verify", model, "M.modes.json", "--c", "M.schedule.c").exits(2).reports("modes");
        Files.delete(folder.resolve("hms_dispatch.c"));
        verify(model, "S").exits(1).reports("hms_dispatch.c", "--emit c");
    }
}
