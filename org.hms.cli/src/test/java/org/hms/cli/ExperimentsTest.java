package org.hms.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code compare}, {@code fit} and {@code simulate}. */
class ExperimentsTest {
    private static final String SYSTEM = "system S on P { task a wcet 1 ms period 4 ms }\n";

    @TempDir
    Path folder;

    @Test
    void comparesMethodsInEachFormat() throws IOException {
        Path model = Call.model(folder, SYSTEM + "system T on P { task a wcet 3 ms period 4 ms }");
        Call.of("compare", model, "-o", folder).exits(0).prints("minlp-dvfs", "gwa-sdiscrete", "80 uJ", "20.0%");
        assertTrue(Files.readString(folder.resolve("comparison.html")).contains("gwa-ddiscrete"));
        assertTrue(Files.readString(folder.resolve("P.comparison.svg")).contains("<svg"));

        List<JsonObject> rows = Call.of("compare", model, "--method", "lp-dvfs", "--format", "json")
                .exits(0)
                .jsonList();
        assertEquals(
                List.of("S", "T"),
                rows.stream().map(row -> row.get("system").getAsString()).toList());
        assertEquals(80e-6, rows.get(0).get("energy_j").getAsDouble(), 1e-9);
        assertEquals(0.2, rows.get(0).get("saving").getAsDouble(), 1e-5);

        Call.of("compare", model, "--system", "S", "--method", "gwa-nodvfs", "--format", "csv")
                .prints("system,method,energy_j,saving,solve_s,density,reason\nS,gwa-nodvfs,0.0001,0,");
    }

    @Test
    void aMethodWithoutAnAnswerGivesItsReason() throws IOException {
        Path model = Call.model(
                folder,
                "system S on P { task a wcet 1 ms period 4 ms deadline 1 ms task b wcet 1 ms period 4 ms deadline 2 ms }");
        List<JsonObject> rows = Call.of("compare", model, "--method", "lp-dvfs,gwa-nodvfs", "--format", "json")
                .exits(0)
                .jsonList();
        assertFalse(rows.get(0).get("energy_j").isJsonNull());
        assertTrue(rows.get(1).get("energy_j").isJsonNull());
        assertFalse(rows.get(1).get("reason").getAsString().isEmpty());

        Call infeasible = Call.of("compare", Call.model(folder, SYSTEM.replace("1 ms", "5 ms")), "--format", "json");
        assertTrue(infeasible.exits(1).reports("[infeasible]").jsonList().stream()
                .allMatch(row -> row.get("energy_j").isJsonNull()));
    }

    @Test
    void fitsARangeLineThatTheLanguageTakes() throws IOException {
        String levels = "level 100 MHz 11 mW level 200 MHz 18 mW level 500 MHz 135 mW level 1000 MHz 1010 mW";
        Path model =
                Files.writeString(folder.resolve("a.hms"), "platform P { cluster cpu { cores 1 " + levels + " } }");
        Call call = Call.of("fit", model, "-o", folder)
                .exits(0)
                .prints("MAPE         0.00%", "at speed 0.171", "P.cpu.fit.svg");
        String range = call.out()
                .lines()
                .filter(line -> line.contains("range"))
                .findFirst()
                .orElseThrow()
                .strip();
        assertEquals("range 100 MHz to 1000 MHz power 1000 mW * speed ^ 3 + 10 mW", range);
        Call.of("check", Files.writeString(model, Files.readString(model).replace(levels, range)))
                .exits(0);
        Call.of("fit", model).exits(1).reports("a range already", "[too-few-levels]");
        Call.of("fit", Call.model(folder, "")).exits(1).reports("has 2 levels", "at least 3");
    }

    @Test
    void saysWhenAFittedRangeWouldDrawLessThanIdle() throws IOException {
        Path model = Files.writeString(folder.resolve("a.hms"), """
                platform P { cluster cpu { cores 1 idle 10 mW
                    level 100 kHz 10 mW level 200 kHz 11 mW level 210 kHz 900 mW level 220 kHz 5 W } }
                """);
        Call.of("fit", model).exits(0).prints("under the idle power", "at speed 0.4545, 100 kHz");
    }

    @Test
    void simulatesPeriodicAndSeededArrivals() throws IOException {
        Path model = Call.model(folder, SYSTEM);
        Call.of("simulate", model, "--until", "20ms", "-o", folder)
                .exits(0)
                .prints("5 arrivals, 0 rejected", "400 uJ", "S.simulation.html");
        assertEquals(6, Files.readAllLines(folder.resolve("S.decisions.csv")).size());
        List<JsonElement> energies = Stream.of(1, 1, 2, 3, 4)
                .map(seed -> Call.of(
                        "simulate",
                        model,
                        "--arrivals",
                        "sporadic",
                        "--seed",
                        seed,
                        "--until",
                        "0.4s",
                        "--format",
                        "json"))
                .map(call -> call.exits(0).jsonList().get(0).get("energy_j"))
                .toList();
        assertEquals(energies.get(0), energies.get(1));
        assertTrue(Set.copyOf(energies).size() > 1);
        Call.of("simulate", model, "--until", "1000s").exits(1).reports("limit", "--until");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "task,arrival (ms)\na,0\nb,0.5\n",
                "\uFEFFRecorded on the bench\r\n\r\nTime [µs];Name\r\n500,0;b\r\n0;a\r\n",
                "task\ttime\na\t0 s\nb\t0.5 ms"
            })
    void simulatesRecordedArrivalsAndRejectsWhatWouldMiss(String table) throws IOException {
        Path model = Call.model(folder, "system S on P { task a wcet 3 ms period 4 ms task b wcet 3 ms period 4 ms }");
        Call.of("simulate", model, "--arrivals", Files.writeString(folder.resolve("a.csv"), table))
                .exits(0)
                .prints("2 arrivals, 1 rejected", "b at 500 us");
    }

    @Test
    void namesWhatIsWrongWithRecordedArrivals() throws IOException {
        Path model = Call.model(folder, SYSTEM);
        Path table = folder.resolve("a.csv");
        Call.of("simulate", model, "--arrivals", Files.writeString(table, "task,arrival\na,1"))
                .exits(1)
                .reports("a.csv:2:1: error:", "--time-unit", "[import-failed]");
        Call.of("simulate", model, "--arrivals", table, "--time-unit", "ms").exits(0);
        Call.of("simulate", model, "--arrivals", Files.writeString(table, "task,arrival\nb,1 ms"))
                .exits(1)
                .reports("no task of system S");
        Call.of("simulate", model, "--arrivals", Files.writeString(table, "a,1 ms"))
                .exits(1)
                .reports("--columns task,arrival");
        Call.of("simulate", model, "--arrivals", table, "--columns", "task,arrival")
                .exits(0);
    }

    @Test
    void namesOverheadsWhenEveryArrivalIsRejected() throws IOException {
        Path model = Call.model(folder, "system S on P { dispatch 1 ms task a wcet 9.5 ms period 10 ms }");
        Call.of("simulate", model).exits(1).reports("Every arrival of system S was rejected", "overheads");
    }
}
