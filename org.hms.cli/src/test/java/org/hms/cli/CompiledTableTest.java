package org.hms.cli;

import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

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

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "M.schedule.c | hms_change} | hms_change} | 0 | 2 modes and 2 changes, tick for tick",
                "M.schedule.c | points_1[] = { | points_1[] = {7u, | 1 | a point from mode 1 to mode 0 at tick 7 of",
                "M.schedule.c | {&hms_application, &hms_mode_T} | {&hms_application, &hms_application} | 1 | In mode T: ",
                "M.T.mode.c | 1000000000u, | 900000000u, | 1 | In mode T: At tick 0, the clock",
                "hms_dispatch.c | .renumber = true | .renumber = false | 1 | After the change S -> T at tick"
            })
    void modesAndTheirChangesArePlayed(String name, String from, String to, int status, String message)
            throws IOException {
        Path model = generate(
                SLEEPER.replace("task b", "all typical 50 % channel c type own_t from a to b logical task b") + """
                system T extends S { without c without b task a period 2 ms start jitter 0 us task d wcet 100 us period 6 ms }
                modes M { mode S mode T change S -> T within 30 ms change T -> S within 30 ms }
                """);
        String text = Files.readString(folder.resolve(name));
        assertTrue(text.contains(from), text);
        Files.writeString(folder.resolve(name), text.replace(from, to));
        Call call = Call.of("verify", model, folder.resolve("M.modes.json"), "--c", folder.resolve("M.schedule.c"))
                .exits(status);
        assertTrue((call.out() + call.err()).contains(message), call::toString);
        verify(model, "T").exits(2).reports("Give the .modes.json");
    }

    @Test
    void whatIsMissingIsNamed() throws IOException {
        Path model = generate(SLEEPER);
        Path table = folder.resolve("S.schedule.json");
        Call.of("verify", model, table, "--c", folder.resolve("S.schedule.c"), "--cc", folder.resolve("none"))
                .exits(1)
                .reports("Cannot run", "--cc");
        Call.of("verify", model, table, "--cc", "cc").exits(2).reports("--c FILE");
        Files.delete(folder.resolve("hms_dispatch.c"));
        verify(model, "S").exits(1).reports("hms_dispatch.c", "--emit c");
    }
}
