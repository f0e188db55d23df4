package org.hms.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The command's side of the server, in a process of its own. The language's tests cover the services. */
class LspTest {
    @Test
    @Timeout(120)
    void writesNothingButTheProtocolAndEndsWhenTold() throws Exception {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process server = new ProcessBuilder(
                        java, "-cp", System.getProperty("java.class.path"), Hms.class.getName(), "lsp", "--stdio")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try (OutputStream in = server.getOutputStream()) {
            send(in, "\"id\":1,\"method\":\"initialize\",\"params\":{\"capabilities\":{}}");
            send(in, "\"id\":2,\"method\":\"shutdown\"");
            send(in, "\"method\":\"exit\"");
            String out = new String(server.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            assertTrue(out.matches("(Content-Length: \\d+\r\n\r\n\\{.*}){2}") && out.contains("hoverProvider"), out);
            assertEquals(0, server.waitFor());
        } finally {
            server.destroyForcibly();
        }
    }

    private static void send(OutputStream in, String members) throws Exception {
        String body = "{\"jsonrpc\":\"2.0\"," + members + "}";
        in.write(("Content-Length: " + body.length() + "\r\n\r\n" + body).getBytes(StandardCharsets.UTF_8));
        in.flush();
    }
}
