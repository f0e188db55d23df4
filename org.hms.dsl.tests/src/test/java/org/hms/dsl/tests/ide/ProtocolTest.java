package org.hms.dsl.tests.ide;

import static org.hms.dsl.tests.ide.LspClient.position;
import static org.hms.dsl.tests.ide.LspClient.quote;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The server with the least of clients, and with files that have more than one name. */
@Timeout(120)
class ProtocolTest {
    private static final String BOARD = "platform P { cluster c { cores 1 level 1 GHz 1 W } }\n";
    private static final String APP = "system S on P {\n    task a wcet 6 ms period 10 ms\n}\n";

    @TempDir
    private Path root;

    private LspClient client;

    @BeforeEach
    void connect() throws IOException {
        client = new LspClient();
    }

    @AfterEach
    void stop() throws IOException {
        client.close();
    }

    private JsonObject initialize(Object rootUri, String capabilities) throws IOException {
        return client.request("initialize", "{rootUri:" + quote(rootUri) + ",capabilities:" + capabilities + "}")
                .getAsJsonObject("result")
                .getAsJsonObject("capabilities");
    }

    /** Opens a URI exactly as it is spelt, and returns its first diagnostics. */
    private String open(String uri, String text) throws IOException {
        client.notify(
                "textDocument/didOpen",
                "{textDocument:{uri:" + quote(uri) + ",languageId:'hms',version:1,text:" + quote(text) + "}}");
        return client.await(message -> message.toString().contains("publishDiagnostics")
                        && message.getAsJsonObject("params")
                                .get("uri")
                                .getAsString()
                                .equals(uri))
                .getAsJsonObject("params")
                .get("diagnostics")
                .toString();
    }

    private int errorOf(String method) throws IOException {
        return client.request(method, "{textDocument:{uri:'untitled:a'},capabilities:{}}")
                .getAsJsonObject("error")
                .get("code")
                .getAsInt();
    }

    @Test
    void answersOnlyBetweenInitializeAndShutdown() throws Exception {
        client.open(root.resolve("early.hms"), BOARD);
        assertEquals(-32002, errorOf("textDocument/documentSymbol"));
        assertEquals(-32002, errorOf("shutdown"));
        initialize(root, "{}");
        assertTrue(client.ask("documentSymbol", root.resolve("early.hms"), "")
                .toString()
                .contains("is not open"));
        assertEquals(-32600, errorOf("initialize"));
        client.request("shutdown", "null");
        assertEquals(-32600, errorOf("textDocument/documentSymbol"));
        client.notify("exit", "null");
        assertEquals(0, client.status.get());
    }

    @Test
    void usesNothingThatTheClientHasNotOffered() throws IOException {
        JsonObject offered = initialize(root, "{}");
        assertEquals("true", offered.get("renameProvider").toString());
        assertFalse(offered.has("codeActionProvider"));
        Path file = root.resolve("a.hms");
        client.open(file, APP + BOARD);
        JsonArray symbols = client.ask("documentSymbol", file, "").getAsJsonArray();
        assertEquals(4, symbols.size());
        assertEquals("S", symbols.get(1).getAsJsonObject().get("containerName").getAsString());
        symbols.forEach(symbol -> assertTrue(symbol.getAsJsonObject().has("location")
                && symbol.getAsJsonObject().get("kind").getAsInt() <= 18));
        assertTrue(client.ask("hover", file, "position:" + position(1, 12))
                .toString()
                .contains("\"plaintext\""));
    }

    @Test
    void givesFixesAsCommandsToAClientThatTakesNoLiterals() throws IOException {
        initialize(root, "{workspace:{applyEdit:true}}");
        Path file = root.resolve("a.hms");
        client.open(file, APP.replace("period", "peroid") + BOARD);
        String range = "range:{start:" + position(1, 22) + ",end:" + position(1, 22) + "},context:{diagnostics:[]}";
        JsonObject command =
                client.ask("codeAction", file, range).getAsJsonArray().get(0).getAsJsonObject();
        assertEquals("hms.applyEdit", command.get("command").getAsString());
        client.send("{jsonrpc:'2.0',id:99,method:'workspace/executeCommand',params:" + command + "}");
        assertTrue(client.await(message -> message.toString().contains("workspace/applyEdit"))
                .toString()
                .contains("\"newText\":\"period\""));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "file://@/a [1]+%",
                "file://localhost@/a%20%5B1%5D+%25",
                "file:@/a%20[1]%2B%25",
                "file:/@/link", // with the first folder as its host, as a share has
                "file://@/link",
                "file://@/x/../link/."
            })
    void knowsAFolderUnderAnySpelling(String spelling) throws IOException {
        Path folder = Files.createDirectory(root.resolve("a [1]+%"));
        Files.createSymbolicLink(root.resolve("link"), folder);
        Files.writeString(Files.createDirectory(folder.resolve("boards")).resolve("board.hms"), BOARD);
        Files.writeString(folder.resolve("app.hms"), APP);
        Files.writeString(folder.resolve("other.hms"), APP.replace('S', 'T'));
        String base = spelling.replace("@", root.toString());
        initialize(folder, "{}");
        assertEquals("[]", open(base + "/boards/board.hms", BOARD));
        assertEquals("[]", open(base + "/app.hms", APP));
        JsonObject changes = client.request(
                        "textDocument/rename",
                        "{textDocument:{uri:" + quote(base + "/app.hms") + "},position:" + position(0, 12)
                                + ",newName:'Q'}")
                .getAsJsonObject("result")
                .getAsJsonObject("changes");
        assertEquals(
                Set.of(
                        base + "/app.hms",
                        base + "/boards/board.hms",
                        folder.resolve("other.hms").toUri().toString()),
                changes.keySet());
    }

    @Test
    void followsLinksInTheRootAndCountsEachFileOnce(@TempDir Path elsewhere) throws IOException {
        Path board = Files.writeString(elsewhere.resolve("board.hms"), BOARD);
        Files.createSymbolicLink(root.resolve("boards"), elsewhere);
        Files.createSymbolicLink(root.resolve("again"), elsewhere);
        Files.createSymbolicLink(root.resolve("loop"), root);
        Files.createSymbolicLink(root.resolve("gone.hms"), root.resolve("none"));
        initialize(root, "{}");
        assertEquals("[]", open(root.resolve("app.hms").toUri().toString(), APP));

        // A link puts its file into its own folder, which hides a namesake in another.
        Files.writeString(root.resolve("rival.hms"), BOARD.replace("cluster c", "cluster d"));
        Path folder = Files.createDirectory(root.resolve("near"));
        Files.createSymbolicLink(folder.resolve("linked.hms"), board);
        assertEquals(
                "[]", open(folder.resolve("app.hms").toUri().toString(), APP.replace("task a", "task a only on c")));
    }

    @Test
    void sendsAReportOnceAndFollowsEdits() throws IOException {
        initialize(root, "{}");
        Path board = Files.writeString(root.resolve("board.hms"), BOARD);
        Files.writeString(root.resolve("unrelated.hms"), BOARD.replace('P', 'Q'));
        Path file = root.resolve("app.hms");
        client.open(file, APP);
        String at = "{textDocument:{uri:" + quote(file) + "},position:" + position(1, 0);
        JsonObject report = client.request("hms/report", at + "}").getAsJsonObject("result");
        assertTrue(report.get("html").getAsString().contains("600 mW"));
        String again = at + ",known:" + report.get("id") + "}";
        assertFalse(
                client.request("hms/report", again).getAsJsonObject("result").has("html"));
        client.open(board, BOARD.replace("1 W", "2 W"));
        assertTrue(client.request("hms/report", again).toString().contains("1.2 W"));
        assertEquals(
                JsonParser.parseString("[" + quote(file) + "," + quote(board) + "]"),
                client.request("hms/inputs", "{uri:" + quote(file) + "}").get("result"));
    }
}
