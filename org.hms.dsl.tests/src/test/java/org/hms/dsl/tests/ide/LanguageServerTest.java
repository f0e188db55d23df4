package org.hms.dsl.tests.ide;

import static org.hms.dsl.tests.ide.LspClient.position;
import static org.hms.dsl.tests.ide.LspClient.quote;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class LanguageServerTest {
    private static final String BOARD =
            "platform P {\n    cluster c {\n        cores 2\n        level 1 GHz 1 W\n    }\n}\n";
    private static final String APP =
            "system S on P { /* 😀\r\n */\r\n    task a wcet 6 ms period 10 ms\r\n    task b wcet 6 ms period 10 ms\r\n}\r\n";

    private LspClient client;
    private Path board;
    private Path app;

    @BeforeEach
    void start(@TempDir Path root) throws IOException {
        board = Files.writeString(
                Files.createDirectory(root.resolve("my boards")).resolve("board.hms"), BOARD, StandardCharsets.UTF_16);
        app = root.resolve("app.hms");
        client = new LspClient();
        String capabilities =
                "{textDocument:{completion:{completionItem:{snippetSupport:true}},rename:{prepareSupport:true},"
                        + "codeAction:{codeActionLiteralSupport:{codeActionKind:{valueSet:[]}}},"
                        + "hover:{contentFormat:['markdown']},documentSymbol:{hierarchicalDocumentSymbolSupport:true}}}";
        assertContains(
                "\"codeLensProvider\"",
                client.request("initialize", "{rootUri:" + quote(root) + ",capabilities:" + capabilities + "}"));
        client.notify("initialized", "{}");
        client.open(app, APP);
        assertEquals(new JsonArray(), client.diagnostics(app, 1, any -> true));
    }

    @AfterEach
    void stop() throws IOException {
        client.close();
    }

    private static String range(int line, int from, int to) {
        return "{start:" + position(line, from) + ",end:" + position(line, to) + "}";
    }

    private static void assertContains(String piece, JsonElement json) {
        assertTrue(json.toString().contains(piece), json::toString);
    }

    private static void assertJson(String expected, JsonElement json) {
        assertEquals(JsonParser.parseString(expected), json);
    }

    @Test
    void reportsAnOverloadAndMendsIt() throws IOException {
        client.change(app, 2, range(2, 16, 17), "11");
        JsonObject problem = client.diagnostics(app, 2, any -> true).get(0).getAsJsonObject();
        assertJson("infeasible", problem.get("code"));
        assertJson("1", problem.get("severity"));
        assertJson(range(2, 4, 10), problem.get("range"));
        assertContains("Does not fit", client.ask("codeLens", app, ""));

        JsonArray actions = client.ask(
                        "codeAction", app, "range:" + range(2, 5, 5) + ",context:{diagnostics:[" + problem + "]}")
                .getAsJsonArray();
        JsonObject changes =
                actions.get(0).getAsJsonObject().getAsJsonObject("edit").getAsJsonObject("changes");
        JsonObject edit = changes.getAsJsonArray(app.toUri().toString()).get(0).getAsJsonObject();
        client.change(app, 3, edit.get("range").toString(), edit.get("newText").getAsString());
        assertEquals(new JsonArray(), client.diagnostics(app, 3, any -> true));
        assertContains("Fits · density", client.ask("codeLens", app, ""));
    }

    @Test
    void followsUnsavedAndSavedChangesToAnotherFile() throws IOException {
        client.open(board, BOARD);
        client.change(board, 2, range(2, 14, 15), "1");
        assertContains("infeasible", client.diagnostics(app, 1, found -> !found.isEmpty()));

        client.notify("textDocument/didClose", "{textDocument:{uri:" + quote(board) + "}}");
        assertEquals(new JsonArray(), client.diagnostics(board, 0, any -> true));
        assertEquals(new JsonArray(), client.diagnostics(app, 1, any -> true));

        Files.delete(board);
        client.notify("workspace/didChangeWatchedFiles", "{changes:[{uri:" + quote(board) + ",type:3}]}");
        assertContains("unknown-platform", client.diagnostics(app, 1, found -> !found.isEmpty()));
    }

    @Test
    void showsTheLeastPowerAboveTheSystem() throws IOException {
        JsonElement lenses = client.ask("codeLens", app, "");
        while (!lenses.toString().contains("power")) {
            lenses = client.ask("codeLens", app, "");
        }
        assertContains("least average power 1.2 W", lenses);
        assertJson(
                range(0, 0, 6), lenses.getAsJsonArray().get(0).getAsJsonObject().get("range"));
    }

    @Test
    void completesAndExplains() throws IOException {
        assertContains("\"label\":\"ms\"", client.ask("completion", app, "position:" + position(2, 18)));
        assertJson("{isIncomplete:true,items:[]}", client.ask("completion", app, "position:" + position(2, 17)));
        assertContains("task ${1:name}", client.ask("completion", app, "position:" + position(4, 0)));
        assertContains("Largest wcet that fits: at most 10 ms", client.ask("hover", app, "position:" + position(2, 9)));
        assertTrue(client.ask("hover", app, "position:" + position(99, 0)).isJsonNull());
    }

    @Test
    void navigatesAndRenamesIntoAFileThatIsNotOpen() throws IOException {
        String at = "position:" + position(0, 12);
        assertJson("[{uri:" + quote(board) + ",range:" + range(0, 9, 10) + "}]", client.ask("definition", app, at));
        assertJson(
                "[{uri:" + quote(app) + ",range:" + range(0, 12, 13) + "}]",
                client.ask("references", app, at + ",context:{includeDeclaration:false}"));
        assertJson(range(0, 12, 13), client.ask("prepareRename", app, at));
        assertJson(
                "{changes:{" + quote(board) + ":[{range:" + range(0, 9, 10) + ",newText:'Q'}]," + quote(app)
                        + ":[{range:" + range(0, 12, 13) + ",newText:'Q'}]}}",
                client.ask("rename", app, at + ",newName:'Q'"));
        assertContains("is taken", client.ask("rename", app, "position:" + position(2, 9) + ",newName:'b'"));
    }

    @Test
    void offersTheStructureOfTheText() throws IOException {
        assertContains("\"name\":\"b\"", client.ask("documentSymbol", app, ""));
        assertJson("[{startLine:0,endLine:3,kind:'region'}]", client.ask("foldingRange", app, ""));
        assertJson(
                "[{range:" + range(0, 14, 15) + "},{range:" + range(4, 0, 1) + "}]",
                client.ask("documentHighlight", app, "position:" + position(4, 0)));
        assertContains(
                "[0,0,6,0,0,0,7,1,1,0,0,2,2,0,0,0,3,1,1,0,0,4,5,4,0,1,0,3,4,0,",
                client.ask("semanticTokens/full", app, ""));
        assertContains(
                "\"newText\":\"// \"",
                client.ask("codeAction", app, "range:" + range(2, 0, 0) + ",context:{diagnostics:[],only:['source']}"));

        client.open(board, BOARD.replace("cores 2", "cores    2"));
        assertJson(
                "[{range:" + range(2, 13, 17) + ",newText:' '}]",
                client.ask("formatting", board, "options:{tabSize:4,insertSpaces:true}"));
    }

    @Test
    void exitsWithZeroOnlyAfterAShutdown() throws Exception {
        assertTrue(client.request("shutdown", "null").get("result").isJsonNull());
        client.notify("exit", "null");
        assertEquals(0, client.status.get());
        LspClient abandoned = new LspClient();
        abandoned.close();
        assertEquals(1, abandoned.status.get());
    }
}
