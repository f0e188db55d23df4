package org.hms.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A modes block through check, generate and verify. */
class ModesTest {
    private static final String SYSTEMS = """
            system Busy on P { tick 100 us task a wcet 2 ms period 10 ms task b wcet 3 ms period 20 ms }
            system Calm extends Busy { without b }
            """;
    private static final String BLOCK = """
            modes Both {
                mode Busy share 25 % mode Calm share 75 %
                change Busy -> Calm within 30 ms
                change Calm -> Busy within 50 ms
            }
            """;

    @TempDir
    private Path folder;

    @TempDir
    private Path out;

    private Path model;
    private Path block;
    private Path points;

    @BeforeEach
    void saveTheModel() throws IOException {
        model = Call.model(folder, SYSTEMS);
        block = Files.writeString(folder.resolve("block.hms"), BLOCK);
        points = out.resolve("Both.modes.json");
    }

    private List<String> jsonFiles() throws IOException {
        try (Stream<Path> files = Files.list(out)) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".json"))
                    .sorted()
                    .toList();
        }
    }

    @Test
    void oneModeBringsTheOthersAndTheirPoints() throws IOException {
        Call.of("check", folder).exits(0).prints("Both: feasible");
        Call.of("generate", folder, "-o", out, "--system", "Calm")
                .exits(0)
                .prints("Busy on P: verified", "Busy -> Calm: ", "(at most 30 ms)");
        assertEquals(List.of("Both.modes.json", "Busy.schedule.json", "Calm.schedule.json"), jsonFiles());
        // 3.5 ms and 2 ms of work in 10 ms, at 500 MHz and 40 mW: a quarter of 28 mW and three quarters of 16 mW
        Call.of("verify", folder, points).exits(0).prints("valid tables and change points", "19 mW");
        Call.of("verify", folder, out.resolve("Busy.schedule.json")).exits(0);
        assertTrue(Files.readString(out.resolve("Both.html")).contains("<a href=\"Calm.html\">Calm</a>"));
    }

    @Test
    void aChangeThatCannotBeSoQuickIsAnErrorOnItsLine() throws IOException {
        Files.writeString(block, BLOCK.replace("30 ms", "1 ms"));
        Call.of("check", folder).exits(1).reports("block.hms:3:5: error");
        Call.of("generate", folder, "-o", out).exits(1).reports("block.hms:3:5: error");
        assertEquals(List.of(), jsonFiles());
    }

    @Test
    void aModeGetsNoTableByItselfWhileItsBlockHasAnError() throws IOException {
        Files.writeString(block, BLOCK.replace("75 %", "70 %"));
        Call.of("generate", folder, "-o", out).exits(1);
        assertEquals(List.of(), jsonFiles());
    }

    @Test
    void thePointsGoWithTheirBlockOrWithATableThatIsReplaced() throws IOException {
        Call.of("generate", folder, "-o", out).exits(0);
        Call.of("generate", model, "-o", out, "--system", "Calm").exits(0).prints("Both.modes.json, of an earlier run");
        assertFalse(Files.exists(out.resolve("Both.html")));
        Call.of("generate", folder, "-o", out).exits(0);
        Files.writeString(block, BLOCK.replace("Both", "Pair"));
        Call.of("generate", folder, "-o", out).exits(0);
        assertEquals(List.of("Busy.schedule.json", "Calm.schedule.json", "Pair.modes.json"), jsonFiles());
    }

    @Test
    void refusesAPointInsideAJob() throws IOException {
        Call.of("generate", folder, "-o", out).exits(0);
        JsonObject slice = JsonParser.parseString(Files.readString(out.resolve("Busy.schedule.json")))
                .getAsJsonObject()
                .getAsJsonArray("slices")
                .get(0)
                .getAsJsonObject();
        Files.writeString(
                points,
                Files.readString(points)
                        .replaceFirst(
                                "\"cycle_ticks\"[^}]*",
                                "\"cycle_ticks\": 200, \"points\": ["
                                        + (slice.get("start").getAsLong() + 1) + "]"));
        Call.of("verify", folder, points).exits(1).reports("Busy -> Calm has a point", "under way");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "hms-modes/1|hms-modes/2|this release reads hms-modes/1",
                "points|dots|'points' is missing",
                "\"points\": [|\"points\": [0.5, |whole number",
                "\"points\": [|\"points\": [[], |must be a number",
                "changes|moves|'changes' is missing",
                "Calm|Quiet|is not declared"
            })
    void saysWhatIsWrongWithTheFile(String old, String edited, String message) throws IOException {
        Call.of("generate", folder, "-o", out).exits(0);
        Files.writeString(points, Files.readString(points).replace(old, edited));
        Call.of("verify", folder, points).exits(1).reports(message);
    }
}
