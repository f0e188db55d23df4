package org.hms.dsl.tests.ide;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.hms.dsl.ide.lsp.HmsLanguageServer;

/** Talks to the server in the protocol's own bytes, sharing no code with it. Its JSON may use single quotes. */
final class LspClient implements AutoCloseable {
    final CompletableFuture<Integer> status = new CompletableFuture<>();

    private final OutputStream out;
    private final InputStream in;
    private final List<JsonObject> unread = new ArrayList<>();
    private int requests;

    LspClient() throws IOException {
        Pipe toServer = Pipe.open();
        Pipe fromServer = Pipe.open();
        out = Channels.newOutputStream(toServer.sink());
        in = Channels.newInputStream(fromServer.source());
        new Thread(() -> status.complete(HmsLanguageServer.serve(
                        Channels.newInputStream(toServer.source()), Channels.newOutputStream(fromServer.sink()))))
                .start();
    }

    static String quote(Object text) {
        return new Gson().toJson(text instanceof Path path ? path.toUri().toString() : text);
    }

    static String position(int line, int character) {
        return "{line:" + line + ",character:" + character + "}";
    }

    void notify(String method, String params) throws IOException {
        send("{jsonrpc:'2.0',method:'" + method + "',params:" + params + "}");
    }

    /** The whole response, with its result or its error. */
    JsonObject request(String method, String params) throws IOException {
        int id = ++requests;
        send("{jsonrpc:'2.0',id:" + id + ",method:'" + method + "',params:" + params + "}");
        return await(message -> !message.has("method") && message.get("id").getAsInt() == id);
    }

    /** The result of a request about a document, with further parameters. */
    JsonElement ask(String method, Path file, String more) throws IOException {
        JsonObject response = request(
                "textDocument/" + method,
                "{textDocument:{uri:" + quote(file) + "}" + (more.isEmpty() ? "" : "," + more) + "}");
        return response.has("error") ? response.get("error") : response.get("result");
    }

    void open(Path file, String text) throws IOException {
        notify(
                "textDocument/didOpen",
                "{textDocument:{uri:" + quote(file) + ",languageId:'hms',version:1,text:" + quote(text) + "}}");
    }

    void change(Path file, int version, String range, String text) throws IOException {
        notify(
                "textDocument/didChange",
                "{textDocument:{uri:" + quote(file) + ",version:" + version + "},contentChanges:[{range:" + range
                        + ",text:" + quote(text) + "}]}");
    }

    /** The next diagnostics for a version of a file that pass a test. */
    JsonArray diagnostics(Path file, int version, Predicate<JsonArray> test) throws IOException {
        return await(message -> {
                    JsonObject params = message.getAsJsonObject("params");
                    return params != null
                            && params.has("diagnostics")
                            && params.get("uri")
                                    .getAsString()
                                    .equals(file.toUri().toString())
                            && (params.has("version") ? params.get("version").getAsInt() : 0) == version
                            && test.test(params.getAsJsonArray("diagnostics"));
                })
                .getAsJsonObject("params")
                .getAsJsonArray("diagnostics");
    }

    JsonObject await(Predicate<JsonObject> test) throws IOException {
        for (int i = 0; ; i++) {
            if (i == unread.size()) {
                unread.add(read());
            }
            if (test.test(unread.get(i))) {
                return unread.remove(i);
            }
        }
    }

    private JsonObject read() throws IOException {
        StringBuilder header = new StringBuilder();
        while (header.indexOf("\r\n\r\n") < 0) {
            header.append((char) in.readNBytes(1)[0]);
        }
        int length = Integer.parseInt(header.toString().replaceFirst("(?s).*Content-Length: (\\d+).*", "$1"));
        return JsonParser.parseString(new String(in.readNBytes(length), StandardCharsets.UTF_8))
                .getAsJsonObject();
    }

    void send(String json) throws IOException {
        byte[] body = JsonParser.parseString(json).toString().getBytes(StandardCharsets.UTF_8);
        out.write(("Content-Length: " + body.length + "\r\n\r\n").getBytes(StandardCharsets.US_ASCII));
        out.write(body);
    }

    @Override
    public void close() throws IOException {
        out.close();
    }
}
