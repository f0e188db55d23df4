package org.hms.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hms.cli.console.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckTest {
    @TempDir
    Path folder;

    @Test
    void printsTheFiguresOfAFeasibleSystem() throws IOException {
        Path model =
                Call.model(folder, "system S on P { task a wcet 1 ms period 4 ms task b wcet 1.5 ms period 6 ms }");
        assertEquals(new Call(0, """
                S on P: feasible
                  density      0.5
                  capacity     1
                  hyperperiod  12 ms
                  jobs         5
                  headroom     at most 2
                """, ""), Call.of("check", model));
        Call.of("check", model, "--tasks").prints("a      0.2500");
    }

    @Test
    void underlinesTheWord() throws IOException {
        Path model = Call.model(folder, "system S on P {\n\ttask a wcet 1 MS period 4 ms\n}");
        assertEquals(new Call(1, "", model + """
                :3:16: error: The unit 'MS' is in the wrong case. [unit-case]
                    3 |     task a wcet 1 MS period 4 ms
                      |                   ^^
                   Write 'ms'.
                """), Call.of("check", model));
    }

    @Test
    void coloursOnlyOnATerminal() throws IOException {
        Path model = Call.model(folder, "system S on P { task a wcet 1 period 4 ms /* \u001B[2J */ }");
        assertFalse(Call.of("check", model).err().contains("\u001B"));
        assertEquals(
                System.getenv().getOrDefault("NO_COLOR", "").isEmpty(),
                Call.on(true, "check", model).err().contains("\u001B[1;31m"));
    }

    @Test
    void densityAloneDecidesNothing() throws IOException {
        Path dense = Call.model(
                folder,
                "system S on P { task a wcet 1 ms period 4 ms deadline 1 ms task b wcet 1 ms period 4 ms deadline 2 ms }");
        Call.of("check", dense).exits(0).reports("warning:", "density of 1.5", "[density]");
        Files.writeString(
                dense,
                Call.BOARD.replace("cores 1", "cores 8")
                        + "system S on P {\ntask a wcet 5 ms period 4 ms\ntask b wcet 9 ms period 4 ms }");
        Call.of("check", dense).exits(1).reports("[infeasible]", "5 ms", "9 ms");
    }

    @Test
    void aHugeHyperperiodFailsTheCheckAsItFailsToGenerate() throws IOException {
        String tasks = IntStream.of(7, 11, 13, 17, 19, 23)
                .mapToObj(p -> "task t" + p + " wcet 1 ms period " + p + " ms ")
                .collect(Collectors.joining());
        Path model = Call.model(folder, "system S on P { " + tasks + "}");
        Call.of("check", model).exits(1).prints("undecided", "3,462,570").reports("error:", "[too-large]");
        Call.of("generate", model, "-o", folder).exits(1).reports("error:", "[too-large]");
    }

    @Test
    void aTickThatIsProvenTooCoarseIsAnError() throws IOException {
        Call.of(
                        "check",
                        Call.model(
                                folder,
                                "system S on P { tick 10 ms task a wcet 3 ms period 10 ms task b wcet 2 ms period 20 ms }"))
                .exits(1)
                .prints("S on P: infeasible")
                .reports("error: The tasks of S fit in continuous time, but no table exists", "[coarse-tick]");
    }

    @Test
    void listsProblemsAsJson() throws IOException {
        assertEquals(
                "[]\n",
                Call.of("check", Call.DRONE, "--format", "json").exits(0).out());
        Path model = Call.model(folder, "system S on P { task a wcet 1 ms period 4 }");
        Call call = Call.of("check", model, "--format", "json").exits(1);
        assertEquals("", call.err());
        assertEquals(
                List.of(object(
                        "file",
                        model.toString(),
                        "line",
                        2,
                        "column",
                        41,
                        "severity",
                        "error",
                        "code",
                        "missing-unit",
                        "message",
                        "A period needs a time unit: s, ms, us, ns, min or h.")),
                call.jsonList());
    }

    @Test
    void writesSarifWithFixes() throws IOException {
        Path model = Files.writeString(
                folder.resolve("my model.hms"), Call.BOARD + "system S on P { task a wcet 1,5 ms period 4 ms }");
        JsonObject log = JsonParser.parseString(
                        Call.of("check", model, "--format", "sarif").exits(1).out())
                .getAsJsonObject();
        assertEquals("2.1.0", at(log, "version").getAsString());
        JsonElement result = at(log, "runs.0.results.0");
        assertEquals(at(log, "runs.0.tool.driver.rules.0.id"), at(result, "ruleId"));
        assertTrue(at(result, "locations.0.physicalLocation.artifactLocation.uri")
                .getAsString()
                .endsWith("my%20model.hms"));
        assertEquals(
                object("startLine", 2, "startColumn", 29, "endLine", 2, "endColumn", 32),
                at(result, "locations.0.physicalLocation.region"));
        assertEquals(
                "1.5",
                at(result, "fixes.0.artifactChanges.0.replacements.0.insertedContent.text")
                        .getAsString());
    }

    @Test
    void sarifKeepsNamesAsTextAndPathsRelative() throws IOException {
        Path here = Files.createSymbolicLink(folder.resolve("link"), Path.of("").toRealPath());
        Path inside = Files.createTempDirectory(Path.of("target"), "sarif");
        for (String name : List.of("[see](notes).hms", "b.hms")) {
            Files.writeString(inside.resolve(name), Call.BOARD);
        }
        Files.writeString(inside.resolve("c.hms"), "system S on P { task a wcet 1 ms period 9 ms }");
        Path outside = Files.writeString(folder.resolve("d.hms"), "system");
        String log = Call.of("check", here.resolve(inside), outside, "--format", "sarif")
                .exits(1)
                .out();
        assertTrue(log.contains("\\\\[see\\\\](notes).hms"), log);
        assertTrue(log.contains("\"uri\": \"" + inside + "/c.hms\""), log);
        assertTrue(log.contains("\"uri\": \"../") && !log.contains("\"uri\": \"file:"), log);
    }

    @Test
    void doublesBracesInSarifMessagesOnly() throws IOException {
        Path model = Call.model(folder, "system S on P { task a wcet 1 ms period 4 ms");
        String log = Call.of("check", model, "--format", "sarif").exits(1).out();
        JsonElement result = at(JsonParser.parseString(log), "runs.0.results.0");
        assertTrue(at(result, "message.text").getAsString().endsWith("Add the missing '}}'."), log);
        assertEquals("Add '}}'", at(result, "fixes.0.description.text").getAsString());
        assertEquals(
                "\n}",
                at(result, "fixes.0.artifactChanges.0.replacements.0.insertedContent.text")
                        .getAsString());
    }

    @Test
    void theExamplesAndTheManualsModelsAreClean() throws IOException {
        assertEquals(
                List.of(),
                Call.of("check", "--format=json", Call.EXAMPLES).exits(0).jsonList());
        String model = Files.readString(Call.EXAMPLES.resolveSibling("docs/language.md"))
                .split("```\\w*\n")[1];
        Call.of("check", Files.writeString(folder.resolve("page.hms"), model))
                .exits(0)
                .prints(": feasible");
    }

    private static JsonElement object(Object... namesAndValues) {
        return new Gson().toJsonTree(Json.object(namesAndValues));
    }

    private static JsonElement at(JsonElement root, String path) {
        JsonElement element = root;
        for (String step : path.split("\\.")) {
            element = element.isJsonArray()
                    ? element.getAsJsonArray().get(Integer.parseInt(step))
                    : element.getAsJsonObject().get(step);
        }
        return element;
    }

    @Test
    void doesNotSayThatANumberExceedsItself() throws IOException {
        Path model = Call.model(
                folder, "system S on P { task a wcet 1 ms period 4 ms deadline 1 ms task b wcet 1 ns period 4 ms }");
        Call.of("check", model).exits(0).reports("its density just exceeds its capacity of 1.");
    }

    @Test
    void tellsFilesOfOneNameApartByTheirFolders() throws IOException {
        for (String name : List.of("old", "new")) {
            Files.writeString(Files.createDirectory(folder.resolve(name)).resolve("board.hms"), Call.BOARD);
        }
        Files.writeString(folder.resolve("app.hms"), "system S on P { task a wcet 1 ms period 9 ms }");
        Call.of("check", folder).exits(1).reports("in new/board.hms and old/board.hms");
    }
}
