package org.hms.dsl.ide.lsp;

import java.io.InputStream;
import java.io.OutputStream;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.eclipse.lsp4j.jsonrpc.Launcher;
import org.eclipse.lsp4j.launch.LSPLauncher;
import org.eclipse.lsp4j.services.LanguageClient;
import org.hms.dsl.ide.LiveCheck;

/** The language server. */
public final class HmsLanguageServer {
    private HmsLanguageServer() {}

    /**
     * Serves one client until it says {@code exit} or closes the input.
     *
     * @return the exit status: 0 if the client asked for a shutdown first, else 1
     */
    public static int serve(InputStream in, OutputStream out) {
        LiveCheck.warmUp();
        ExecutorService workers = Executors.newCachedThreadPool(work -> {
            Thread thread = new Thread(work, "HMS language server");
            thread.setDaemon(true);
            return thread;
        });
        Lifecycle server = new Lifecycle(workers);
        Launcher<LanguageClient> launcher =
                LSPLauncher.createServerLauncher(server, in, out, workers, new Gate()::wrap);
        server.connect(launcher.getRemoteProxy());
        Future<Void> listening = launcher.startListening();
        CompletableFuture.runAsync(
                () -> {
                    try {
                        listening.get();
                    } catch (ExecutionException | InterruptedException e) {
                        System.err.println("hms lsp: the connection failed: " + e.getMessage());
                    }
                    server.exit();
                },
                workers);
        try {
            return server.status.join();
        } finally {
            workers.shutdown();
        }
    }
}
