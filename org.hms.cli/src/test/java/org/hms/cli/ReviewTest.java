package org.hms.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code hms room}, {@code hms sweep} and {@code hms generate --from}. */
class ReviewTest {
    private static final String MODES = """
            system T extends S { without b }
            modes Both { mode S share 50 % mode T share 50 % change S -> T within 100 ms }
            """;

    @TempDir
    private Path folder;

    @TempDir
    private Path out;

    private Path model;

    @BeforeEach
    void saveAModel() throws IOException {
        model = Call.model(folder, """
                const WORK = 2 ms
                platform Q { battery 1 Wh cluster cpu { cores 1 level 1 GHz 50 mW } }
                system S on P { tick 10 us task a wcet WORK period 10 ms task b wcet 4 ms period 20 ms }
                """);
    }

    @Test
    void findsTheRoomOfEachTaskAndOfAll() {
        List<JsonObject> rooms =
                Call.of("room", model, "--format", "json").exits(0).jsonList();
        assertEquals(
                List.of("null", "\"a\"", "\"b\""),
                rooms.stream().map(room -> room.get("task").toString()).toList());
        // Each task takes a fifth of the core.
        List<Double> exact = List.of(2.5, 4.0, 4.0);
        for (int i = 0; i < rooms.size(); i++) {
            double factor = rooms.get(i).get("factor").getAsDouble();
            assertTrue(factor <= exact.get(i) && factor > 0.98 * exact.get(i), rooms::toString);
            assertEquals(exact.get(i), rooms.get(i).get("limit").getAsDouble(), 0.01);
        }
        Call.of("room", model).exits(0).prints("(all together)");
    }

    @Test
    void sweepsInTheOrderGiven() throws IOException {
        List<JsonObject> rows = Call.of(
                        "sweep", model, "--set", "WORK=2ms,9ms,1ms", "--platform", "Q,P", "--format", "json", "-o", out)
                .exits(0)
                .jsonList();
        assertEquals(
                "Q 2ms,Q 9ms,Q 1ms,P 2ms,P 9ms,P 1ms",
                String.join(
                        ",",
                        rows.stream()
                                .map(row -> row.get("platform").getAsString() + " "
                                        + row.getAsJsonObject("set").get("WORK").getAsString())
                                .toList()));
        // A load of 40% at 50 mW, and one of 60% at half the speed and 40 mW
        assertEquals(0.020, rows.get(0).get("average_power_w").getAsDouble(), 1e-9);
        assertEquals(3600 / 0.020, rows.get(0).get("battery_life_s").getAsDouble(), 1e-3);
        assertEquals(0.024, rows.get(5).get("average_power_w").getAsDouble(), 1e-9);
        assertTrue(rows.get(1).get("average_power_w").isJsonNull()
                && !rows.get(1).get("reason").getAsString().isEmpty());
        assertTrue(Files.readString(out.resolve("sweep.csv")).contains("\nS,Q,2ms,0.02"));
        assertTrue(Files.readString(out.resolve("S.power.svg")).contains("<title>Q 9ms: no table</title>"));
        assertTrue(Files.readString(out.resolve("S.battery.svg")).contains("<title>2ms: 2.08 days</title>"));
    }

    @Test
    void sweepsModesTogetherAndByTheirShares() throws IOException {
        Files.writeString(folder.resolve("modes.hms"), MODES);
        List<JsonObject> rows = Call.of("sweep", folder, "--platform", "Q", "--format", "json")
                .exits(0)
                .jsonList();
        assertEquals("Both", rows.get(2).get("system").getAsString());
        assertEquals((0.020 + 0.010) / 2, rows.get(2).get("average_power_w").getAsDouble(), 1e-9);
        Call.of("sweep", folder, "--platform", "Q", "--system", "T").exits(0).prints("10 mW");
    }

    @Test
    void saysWhatIsWrongWithASweep() {
        Call.of("sweep", model).exits(2).reports("Say what to vary");
        Call.of("sweep", model, "--set", "WROK=1ms").exits(2).reports("Did you mean WORK?");
        Call.of("sweep", model, "--set", "WORK=1ms,").exits(2).reports("is not a value");
        Call.of("sweep", model, "--set", "WORK=1,2").exits(1).reports("gives a plain number");
        Call.of("sweep", model, "--set", "WORK=1,2ms").exits(0).prints("gives a plain number", "32 mW");
    }

    @Test
    void changesAnEarlierTable() throws IOException {
        Call.of("generate", model, "-o", out).exits(0);
        Path table = out.resolve("S.schedule.json");
        String before = Files.readString(table);
        Call.of("generate", model, "-o", out, "--from", table).exits(0).prints("No job differs");
        assertEquals(before, Files.readString(table));
        Call.of("generate", model, "-o", out, "--from", table, "--set", "WORK=2.1ms")
                .exits(0)
                .prints("moved ", "from the earlier table: 2 of a");
        assertTrue(Files.readString(out.resolve("S.html")).contains("<tr><td>a</td><td>2 of 2</td>"));
        Call.of("verify", model, table, "--set", "WORK=2.1ms").exits(0);

        Call.of("generate", model, "-o", out, "--from", table, "--method", "gwa-nodvfs")
                .exits(2)
                .reports("--method");
        Call.of("generate", Call.DRONE, "-o", out, "--from", table).exits(2).reports("not among the systems");
    }

    @Test
    void changesTheEarlierTablesOfModes() throws IOException {
        Path block = Files.writeString(folder.resolve("modes.hms"), MODES);
        Call.of("generate", folder, "-o", out).exits(0);
        Path points = out.resolve("Both.modes.json");
        Path table = out.resolve("T.schedule.json");
        String before = Files.readString(points) + Files.readString(table);
        Call.of("generate", folder, "-o", out, "--from", points).exits(0).prints("No job differs");
        assertEquals(before, Files.readString(points) + Files.readString(table));

        Files.writeString(
                block, MODES.replace("50 % change", "40 % mode U share 10 % change") + "system U extends T {}");
        Call.of("generate", folder, "-o", out, "--from", points, "--set", "WORK=2.1ms")
                .exits(0)
                .prints("moved ", "from the earlier table: 2 of a", "from the earlier table: 1 of a");
        assertTrue(Files.readString(out.resolve("T.html")).contains("What moved"));
        assertFalse(Files.readString(out.resolve("U.html")).contains("What moved"));
        Call.of("verify", folder, points, "--set", "WORK=2.1ms").exits(0);
        Call.of("generate", folder, "-o", out, "--from", table).exits(0).prints("moved ");

        Call.of("generate", folder, "-o", out, "--from", points, "--from", table)
                .exits(2)
                .reports("two tables of");
        Call.of("generate", Call.DRONE, "-o", out, "--from", points).exits(2).reports("not named after any modes");
        Files.delete(table);
        Call.of("generate", folder, "-o", out, "--from", points).exits(2).reports("T.schedule.json is missing");
    }

    @Test
    void givesNoGapForATableThatIsPlannedForTypicalTimes() throws IOException {
        Files.writeString(model, Files.readString(model).replace("tick 10 us", "tick 10 us all typical 40 %"));
        Call.of("generate", model, "-o", out).exits(0).prints("unknown: planned for typical energy");
        assertTrue(Files.readString(out.resolve("S.html")).contains("is on the worst case"));
    }
}
