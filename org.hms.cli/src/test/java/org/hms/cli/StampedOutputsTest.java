package org.hms.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.hms.dsl.table.Stamp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Outputs name the version of HMS and the digest of their model, and {@code hms verify} compares that. */
class StampedOutputsTest {
    private static final String SYSTEM = """
            const WORK = 2 ms
            platform Q { cluster c { cores 1 level 1 GHz 1 W } }
            system S on Q { tick 10 us dispatch 10 us task a wcet WORK period 10 ms task b wcet 1 ms period 10 ms }
            """;

    @TempDir
    private Path folder;

    @TempDir
    private Path out;

    private String digest(String file) throws IOException {
        return JsonParser.parseString(Files.readString(out.resolve(file)))
                .getAsJsonObject()
                .get("model_digest")
                .getAsString();
    }

    private void assertStamped(String text, String digest) {
        assertTrue(text.contains(digest) && text.contains(Stamp.release()), text);
        assertFalse(text.contains(folder.toString()) || text.contains("model.hms"), text);
    }

    @Test
    void everyOutputOfASystemNamesItsOrigin() throws IOException {
        Path model = Call.model(folder, SYSTEM);
        Call.of("generate", model, "-o", out, "--emit", "linux,trace,mps").exits(0);
        String digest = digest("S.schedule.json");
        for (String command : List.of("compare --method lp-dvfs", "simulate", "sweep --set WORK=2ms", "room")) {
            List<Object> words = new ArrayList<>(List.of((Object[]) command.split(" ")));
            words.add(model);
            assertStamped(Call.of(words.toArray()).exits(0).out(), digest);
            words.addAll(List.of("--format", "json"));
            words.addAll(command.equals("room") ? List.of() : List.of("-o", out));
            assertStamped(Call.of(words.toArray()).exits(0).out(), digest);
        }
        for (String file : ("S.schedule.json S.html S.schedule.c S.schedule.h S.tasks.h S.linux.c S.trace.json S.mps"
                        + " comparison.html S.simulation.html sweep.csv sweep.html S.power.svg")
                .split(" ")) {
            assertStamped(Files.readString(out.resolve(file)), digest);
        }
        assertFalse(Call.of("sweep", model, "--set", "WORK=2ms,3", "--format", "csv")
                .exits(0)
                .out()
                .contains("model.hms"));
    }

    @Test
    void verifyWarnsOfATableOfAnotherModel() throws IOException {
        Path model = Call.model(folder, SYSTEM);
        Path table = out.resolve("S.schedule.json");
        Call.of("generate", model, "-o", out).exits(0);
        assertEquals(
                "",
                Call.of("verify", model, table)
                        .exits(0)
                        .prints("for which the table was made")
                        .err());
        Call.of("verify", model, table, "--set", "WORK=1ms", "--rules-only")
                .exits(0)
                .reports("warning: The table was made for model " + digest("S.schedule.json"), "[other-model]");
        Call.of("verify", model, table, "--set", "WORK=8ms").exits(1).reports("[other-model]", "[invalid-table]");
        Files.writeString(table, Files.readString(table).replaceAll("\"(hms_version|model_digest)\".*", ""));
        assertEquals(
                "",
                Call.of("verify", model, table)
                        .exits(0)
                        .prints("the table names none")
                        .err());
    }

    @Test
    void theTablesOfModesHaveTheDigestOfThemAll() throws IOException {
        String modes =
                SYSTEM + "system T extends S { without b } modes Both { mode S mode T change S -> T within 100 ms }";
        Path model = Call.model(folder, modes);
        Call.of("generate", model, "-o", out, "--emit", "c").exits(0);
        String digest = digest("Both.modes.json");
        for (String file : List.of("S.schedule.json", "T.html", "Both.html", "Both.modes.json", "Both.T.mode.c")) {
            assertStamped(Files.readString(out.resolve(file)), digest);
        }
        Call.of("room", model, "--system", "T").exits(0).prints(digest);
        assertEquals(
                "",
                Call.of("verify", model, out.resolve("T.schedule.json"))
                        .exits(0)
                        .err());
        Call.model(folder, modes.replace("100 ms", "200 ms"));
        Call.of("verify", model, out.resolve("Both.modes.json")).exits(0).reports("[other-model]");
        Call.of("generate", model, "-o", out).exits(0);
        assertNotEquals(digest, digest("S.schedule.json"));
    }

    @Test
    void aNewTableTakesTheReportOfAnEarlierRunAway() throws IOException {
        Path model = Call.model(folder, SYSTEM);
        Call.of("generate", model, "-o", out).exits(0);
        Path run = Files.copy(out.resolve("S.html"), out.resolve("S.run.html"));
        Call.of("generate", model, "-o", out, "--set", "WORK=1ms").exits(0).prints("S.run.html, of an earlier run");
        assertFalse(Files.exists(run));
        Files.writeString(run, "The user's own page");
        Call.of("generate", model, "-o", out).exits(0);
        assertTrue(Files.exists(run));
    }
}
