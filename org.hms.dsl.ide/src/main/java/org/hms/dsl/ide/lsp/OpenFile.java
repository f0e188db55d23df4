package org.hms.dsl.ide.lsp;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.eclipse.lsp4j.Diagnostic;
import org.eclipse.lsp4j.PublishDiagnosticsParams;
import org.eclipse.lsp4j.services.LanguageClient;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.ide.Document;
import org.hms.dsl.ide.LiveCheck;
import org.hms.dsl.ide.Verdict;
import org.jspecify.annotations.Nullable;

/** A file that the client has open: its text, its running check, and what the client was last told. */
final class OpenFile {
    /** A client that cannot be told to ask again waits this long for the least power. */
    private static final int SOLVE_WAIT_SECONDS = 5;

    final String uri;
    final String identity;
    final LiveCheck check = new LiveCheck(this::publish, Throwable::printStackTrace);

    private final LanguageClient client;
    private final boolean refreshesLenses;
    private String text = "";
    private int version;
    private @Nullable Verdict verdict;
    private @Nullable List<Diagnostic> published;
    private CompletableFuture<Boolean> checked = new CompletableFuture<>();
    private CompletableFuture<Boolean> solved = new CompletableFuture<>();

    OpenFile(String uri, LanguageClient client, boolean refreshesLenses) {
        this.uri = uri;
        identity = FileUris.identity(uri);
        this.client = client;
        this.refreshesLenses = refreshesLenses;
    }

    synchronized String text() {
        return text;
    }

    synchronized void set(String newText, int newVersion) {
        text = newText;
        version = newVersion;
    }

    /** Starts a check, of a new text or because another file has changed. */
    void submit(Document document) {
        // Once the earlier check is closed, no verdict of it can complete the new futures.
        check.close();
        synchronized (this) {
            published = null;
            checked = checked.isDone() ? new CompletableFuture<>() : checked;
            solved = solved.isDone() ? new CompletableFuture<>() : solved;
        }
        check.submit(document);
    }

    /** The verdict on the current text, once it has every table that it will get. None if the file is closed first. */
    synchronized CompletableFuture<@Nullable Verdict> finalVerdict() {
        return solved.thenApply(done -> latest());
    }

    /** The verdict on the current text, as soon as it is worth showing. */
    synchronized CompletableFuture<@Nullable Verdict> verdict() {
        CompletableFuture<Boolean> whenSolved = solved;
        return checked.thenCompose(done -> refreshesLenses
                        ? CompletableFuture.completedFuture(done)
                        : whenSolved.copy().completeOnTimeout(false, SOLVE_WAIT_SECONDS, TimeUnit.SECONDS))
                .thenApply(done -> latest());
    }

    void close() {
        check.close();
        synchronized (this) {
            verdict = null;
            checked.complete(false);
            solved.complete(false);
        }
        client.publishDiagnostics(new PublishDiagnosticsParams(uri, List.of()));
    }

    private synchronized @Nullable Verdict latest() {
        return verdict;
    }

    private synchronized void publish(Verdict next) {
        if (!next.text().equals(text)) {
            return;
        }
        verdict = next;
        Positions positions = new Positions(text);
        List<Diagnostic> diagnostics = next.findings().stream()
                .map(finding -> Protocol.diagnostic(finding, positions))
                .toList();
        // A list without errors before feasibility is known would tell the client that all is well.
        boolean premature =
                next.stage() == Verdict.Stage.READ && next.findings().stream().noneMatch(Finding::isError);
        if (!premature && !diagnostics.equals(published)) {
            published = diagnostics;
            client.publishDiagnostics(new PublishDiagnosticsParams(uri, diagnostics, version));
        }
        if (next.stage().compareTo(Verdict.Stage.CHECKED) >= 0 || refreshesLenses) {
            checked.complete(true);
        }
        // The search for remedies can take seconds, and brings no table. A client that cannot refresh its lenses
        // still waits, for the headroom.
        if (next.stage() == Verdict.Stage.SOLVED
                || (next.stage() == Verdict.Stage.CHECKED && refreshesLenses && !next.isPending())) {
            solved.complete(true);
        }
        if (refreshesLenses) {
            client.refreshCodeLenses();
        }
    }
}
