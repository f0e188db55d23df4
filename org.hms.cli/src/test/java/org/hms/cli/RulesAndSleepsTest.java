package org.hms.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.hms.cli.check.CodeDescriptions;
import org.hms.dsl.diagnostics.Codes;
import org.hms.scheduler.model.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Chains, sleeps and ticks in hertz through the commands. The expected figures are worked out by hand. */
class RulesAndSleepsTest {
    /** Each job fills its window, so there is one table: the reaction is 28 ms and the age 18 ms. */
    private static final String MODEL = """
            platform P {
                cluster cpu {
                    cores 1 idle 10 mW base 20 mW level 1 GHz 100 mW
                    core sleep off 0 mW exit 1 ms residency 1.5 ms
                    cluster sleep down 5 mW exit 1 ms residency 2 ms
                }
            }
            system S on P {
                tick 1 ms
                task a wcet 1 ms period 5 ms deadline 1 ms pinned start jitter 0 ms
                task b wcet 3 ms period 20 ms deadline 3 ms offset 1 ms draws 200 mW on cpu
                task c wcet 2 ms period 10 ms deadline 2 ms offset 6 ms
                chain flow a -> b -> c reaction 30 ms
            }
            """;

    @TempDir
    private Path folder;

    private Path model(String text) throws IOException {
        return Files.writeString(folder.resolve("model.hms"), text);
    }

    private Call verifyEdited(String from, String to) throws IOException {
        String table = Files.readString(folder.resolve("S.schedule.json"));
        assertTrue(table.contains(from), table);
        return Call.of(
                "verify", model(MODEL), Files.writeString(folder.resolve("edited.json"), table.replace(from, to)));
    }

    @Test
    void writesAndVerifiesChainsAndSleeps() throws IOException {
        String[] summary = {
            "flow: reaction 28 ms (at most 30 ms), age 18 ms",
            "a: 0 ms (at most 0 ms)",
            "cpu 0: a",
            "work 1.4 mJ",
            "3 of cores, 1 of clusters"
        };
        Call.of("generate", model(MODEL), "-o", folder, "--emit", "trace")
                .exits(0)
                .prints("against full speed with no sleep")
                .prints(summary);
        Call.of("verify", model(MODEL), folder.resolve("S.schedule.json"))
                .exits(0)
                .prints(summary);
        assertEquals(
                List.of(
                        "cluster,core,start,end,state,start_ns,end_ns",
                        "cpu,0,8,10,off,8000000,10000000",
                        "cpu,0,11,15,off,11000000,15000000",
                        "cpu,0,18,20,off,18000000,20000000",
                        "cpu,,11,15,down,11000000,15000000"),
                Files.readAllLines(folder.resolve("S.sleeps.csv")));
        assertTrue(Files.readString(folder.resolve("S.trace.json"))
                .contains("\"name\":\"sleep down\",\"pid\":1,\"tid\":10001,\"ts\":11000,\"dur\":4000"));

        verifyEdited("\"age_ticks\": 18", "\"age_ticks\": 17").exits(1).reports("its slices give 28 and 18");
        verifyEdited("\"name\": \"flow\"", "\"name\": \"flaw\"").exits(1).reports("flaw, which the system lacks");
        verifyEdited("\"core\": null, \"start\": 11", "\"core\": null, \"start\": 10")
                .exits(1)
                .reports("[invalid-table]");
        verifyEdited("\"core\": null,", "").exits(1).reports("'core' is missing");
        verifyEdited("\"sleeps\": [", "\"sleeps\": [], \"sleeps\": [").exits(1).reports("duplicate field 'sleeps'");
        verifyEdited("\"sleeps\"", "\"naps\"").exits(1).reports("[invalid-table]");
    }

    @Test
    void whatCannotHonourARuleRefusesIt() throws IOException {
        Path out = folder.resolve("out");
        Call.of("generate", model(MODEL), "-o", out, "--emit", "mps").exits(1).reports("[method]");
        Call.of("generate", model(MODEL), "-o", out, "--method", "gwa-nodvfs")
                .exits(1)
                .reports("[method]");
        assertFalse(Files.exists(out.resolve("S.schedule.json")));
        Call.of("simulate", model(MODEL)).exits(1).reports("model.hms:10:", "cannot honour \"");
    }

    @Test
    void everyCommandCountsTheSameEnergy() throws IOException {
        Path model = model(MODEL.replace(" pinned start jitter 0 ms", "")
                .replace("chain flow a -> b -> c reaction 30 ms", "")
                .replace("offset 6 ms", "offset 8 ms"));
        Call.of("generate", model, "-o", folder).exits(0);
        double energy = JsonParser.parseString(Files.readString(folder.resolve("S.schedule.json")))
                .getAsJsonObject()
                .get("energy_j")
                .getAsDouble();
        // Work 1.4 mJ, idle 0.09 and base 0.4, less 0.035 for the core's sleeps of 2, 2 and 4 ms and 0.03 for the
        // cluster's.
        assertEquals(0.001825, energy, 1e-12);
        for (Call call : List.of(
                Call.of("compare", model, "--method", "lp-dvfs", "--format", "json"),
                Call.of("simulate", model, "--format", "json"))) {
            assertEquals(energy, call.exits(0).jsonList().get(0).get("energy_j").getAsDouble(), 1e-12);
        }
    }

    @ParameterizedTest
    @CsvSource({"32768 Hz, '\"tick_ns\": 30517.578125,'", "3 MHz, '\"tick_hz\": 3000000,'"})
    void aTickInHertzStaysExact(String tick, String field) throws IOException {
        Path model = Call.model(folder, "system S on P { tick " + tick + " task a wcet 1 ms rate 64 Hz }");
        Call.of("generate", model, "-o", folder).exits(0);
        assertTrue(Files.readString(folder.resolve("S.schedule.json")).contains(field));
        Call.of("verify", model, folder.resolve("S.schedule.json")).exits(0);
    }

    @Test
    void checkCallsNothingFeasibleThatGetsNoTable() throws IOException {
        Path coarse = Call.model(
                folder, "system S on P { tick 10 ms task a wcet 3 ms period 10 ms task b wcet 4 ms period 100 ms }");
        Call call = Call.of("check", coarse).reports("tick");
        assertFalse(call.out().contains(": feasible") || call.out().contains("headroom"), call::toString);
        Path costly = Call.model(folder, "system S on P { dispatch 2 ms task a wcet 9 ms period 10 ms }");
        assertFalse(Call.of("check", costly).out().contains(": feasible"));
    }

    @Test
    void everySarifRuleHasTheThreeTextsThatGitHubRequires() throws Exception {
        for (Class<?> codes : List.of(Codes.class, Problem.class)) {
            for (java.lang.reflect.Field code : codes.getFields()) {
                assertNotNull(CodeDescriptions.read().get(code.get(null)), code.getName());
            }
        }
        JsonObject rule = JsonParser.parseString(
                        Call.of("check", model(MODEL.replace("tick 1 ms", "tick 1,0 ms")), "--format", "sarif")
                                .out())
                .getAsJsonObject()
                .getAsJsonArray("runs")
                .get(0)
                .getAsJsonObject()
                .getAsJsonObject("tool")
                .getAsJsonObject("driver")
                .getAsJsonArray("rules")
                .get(0)
                .getAsJsonObject();
        assertEquals(
                "{\"text\":\"A comma in a number.\"}",
                rule.get("shortDescription").toString());
        assertTrue(rule.get("fullDescription").toString().contains("none is guessed"));
        assertTrue(rule.get("help").toString().contains("Quick fix: each reading."));
    }

    @Test
    void theManualsSystemFlipsFromSlowToRaceAndSleep() throws IOException {
        List<String> blocks = List.of(Files.readString(Call.EXAMPLES.resolveSibling("docs/language.md"))
                .split("```\n"));
        String logger = blocks.stream()
                .filter(block -> block.contains("system Logger"))
                .findFirst()
                .orElseThrow();
        Call.of("generate", model(logger.replaceAll("core sleep.*", "")), "-o", folder)
                .prints("120 uJ in 20 ms", "cpu 100.0%");
        Call.of("generate", model(logger), "-o", folder).prints("85.4 uJ in 20 ms", "cpu 25.0%", "waking 3.9 uJ");
        Call.of(
                        "generate",
                        model(logger.replace("wcet 5 ms", "wcet 0.5 ms").replace("period 20", "period 2")),
                        "-o",
                        folder)
                .prints("cpu 100.0%");
        String flight = blocks.stream()
                .filter(block -> block.contains("system Flight"))
                .findFirst()
                .orElseThrow();
        Call.of("check", model(blocks.get(1) + flight)).exits(0).prints("Flight on BigLittle: feasible");
    }
}
