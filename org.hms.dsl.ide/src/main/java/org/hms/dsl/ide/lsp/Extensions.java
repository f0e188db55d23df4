package org.hms.dsl.ide.lsp;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.TextDocumentIdentifier;
import org.eclipse.lsp4j.jsonrpc.services.JsonRequest;
import org.jspecify.annotations.Nullable;

/** The requests that this server adds to the protocol. docs/language-server.md describes them. */
public interface Extensions {
    /**
     * Asks for the report of the system at a position.
     *
     * @param known the {@code id} of the report that the client shows, if any
     */
    record ReportParams(
            TextDocumentIdentifier textDocument,
            Position position,
            @Nullable String known) {}

    /**
     * A system's live line and its report.
     *
     * @param id the same for the same table; none if the system has no table
     * @param html the page; none if there is no table, or the client has it already
     */
    record Report(
            String system,
            String line,
            @Nullable String id,
            @Nullable String html) {}

    /** Answers once the file's check has ended; with nothing if the file has no system. */
    @JsonRequest("hms/report")
    CompletableFuture<@Nullable Report> report(ReportParams params);

    /** The URIs of the files that a command needs in order to read this one, itself included. */
    @JsonRequest("hms/inputs")
    CompletableFuture<List<String>> inputs(TextDocumentIdentifier file);
}
