package org.hms.dsl.ide.lsp;

import com.google.gson.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.eclipse.lsp4j.ApplyWorkspaceEditParams;
import org.eclipse.lsp4j.CodeActionKind;
import org.eclipse.lsp4j.CodeActionOptions;
import org.eclipse.lsp4j.CodeLensOptions;
import org.eclipse.lsp4j.CompletionOptions;
import org.eclipse.lsp4j.DidChangeConfigurationParams;
import org.eclipse.lsp4j.DidChangeWatchedFilesParams;
import org.eclipse.lsp4j.DidChangeWatchedFilesRegistrationOptions;
import org.eclipse.lsp4j.DidChangeWorkspaceFoldersParams;
import org.eclipse.lsp4j.ExecuteCommandOptions;
import org.eclipse.lsp4j.ExecuteCommandParams;
import org.eclipse.lsp4j.FileSystemWatcher;
import org.eclipse.lsp4j.InitializeParams;
import org.eclipse.lsp4j.InitializeResult;
import org.eclipse.lsp4j.InitializedParams;
import org.eclipse.lsp4j.Registration;
import org.eclipse.lsp4j.RegistrationParams;
import org.eclipse.lsp4j.RenameOptions;
import org.eclipse.lsp4j.SemanticTokensWithRegistrationOptions;
import org.eclipse.lsp4j.ServerCapabilities;
import org.eclipse.lsp4j.ServerInfo;
import org.eclipse.lsp4j.SetTraceParams;
import org.eclipse.lsp4j.TextDocumentIdentifier;
import org.eclipse.lsp4j.TextDocumentSyncKind;
import org.eclipse.lsp4j.TextDocumentSyncOptions;
import org.eclipse.lsp4j.WorkspaceEdit;
import org.eclipse.lsp4j.WorkspaceFolder;
import org.eclipse.lsp4j.WorkspaceFoldersOptions;
import org.eclipse.lsp4j.WorkspaceServerCapabilities;
import org.eclipse.lsp4j.jsonrpc.ResponseErrorException;
import org.eclipse.lsp4j.jsonrpc.json.MessageJsonHandler;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseError;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseErrorCode;
import org.eclipse.lsp4j.services.LanguageClient;
import org.eclipse.lsp4j.services.LanguageServer;
import org.eclipse.lsp4j.services.TextDocumentService;
import org.eclipse.lsp4j.services.WorkspaceService;
import org.jspecify.annotations.Nullable;

/** The protocol's handshake and ending, and its messages about the workspace. */
final class Lifecycle implements LanguageServer, Extensions {
    final CompletableFuture<Integer> status = new CompletableFuture<>();

    private final Session session = new Session(this::client);
    private final Executor workers;
    private final DocumentService documents;
    private volatile @Nullable LanguageClient client;
    private volatile boolean shutDown;

    Lifecycle(Executor workers) {
        this.workers = workers;
        documents = new DocumentService(session, workers);
    }

    void connect(LanguageClient remote) {
        client = remote;
    }

    private LanguageClient client() {
        return Objects.requireNonNull(client);
    }

    @Override
    @SuppressWarnings("deprecation") // Many clients still send only rootUri.
    public CompletableFuture<InitializeResult> initialize(InitializeParams params) {
        Optional.ofNullable(params.getCapabilities()).ifPresent(session::setCapabilities);
        List<String> roots = Optional.ofNullable(params.getWorkspaceFolders())
                .map(Lifecycle::uris)
                .orElseGet(
                        () -> Optional.ofNullable(params.getRootUri()).stream().toList());
        session.changeRoots(roots, List.of());

        ServerCapabilities offered = new ServerCapabilities();
        TextDocumentSyncOptions sync = new TextDocumentSyncOptions();
        sync.setOpenClose(true);
        sync.setChange(TextDocumentSyncKind.Incremental);
        sync.setSave(true);
        offered.setTextDocumentSync(sync);
        offered.setCompletionProvider(new CompletionOptions());
        offered.setHoverProvider(true);
        offered.setCodeLensProvider(new CodeLensOptions(false));
        if (session.client().takesCodeActions()) {
            offered.setCodeActionProvider(
                    new CodeActionOptions(List.of(CodeActionKind.QuickFix, DocumentService.TOGGLE_COMMENT)));
        } else if (session.client().appliesEdits()) {
            offered.setCodeActionProvider(true);
            offered.setExecuteCommandProvider(new ExecuteCommandOptions(List.of(DocumentService.APPLY)));
        }
        offered.setDocumentSymbolProvider(true);
        offered.setDefinitionProvider(true);
        offered.setReferencesProvider(true);
        offered.setDocumentHighlightProvider(true);
        offered.setRenameProvider(
                session.client().preparesRenames() ? Either.forRight(new RenameOptions(true)) : Either.forLeft(true));
        offered.setDocumentFormattingProvider(true);
        offered.setFoldingRangeProvider(true);
        offered.setSemanticTokensProvider(new SemanticTokensWithRegistrationOptions(Protocol.LEGEND, true));
        WorkspaceFoldersOptions folders = new WorkspaceFoldersOptions();
        folders.setSupported(true);
        folders.setChangeNotifications(true);
        offered.setWorkspace(new WorkspaceServerCapabilities(folders));
        return CompletableFuture.completedFuture(new InitializeResult(offered, new ServerInfo("hms")));
    }

    @Override
    public void initialized(InitializedParams params) {
        if (session.client().watchesFiles()) {
            FileSystemWatcher watcher = new FileSystemWatcher(Either.forLeft("**/*.hms"));
            Object options = new DidChangeWatchedFilesRegistrationOptions(List.of(watcher));
            client().registerCapability(new RegistrationParams(
                    List.of(new Registration("hms-files", "workspace/didChangeWatchedFiles", options))));
        }
    }

    @Override
    public CompletableFuture<@Nullable Report> report(ReportParams params) {
        return session.file(params.textDocument().getUri())
                .map(OpenFile::finalVerdict)
                .orElseGet(() -> CompletableFuture.completedFuture(null))
                .thenApplyAsync(verdict -> Reports.of(verdict, params), workers);
    }

    @Override
    public CompletableFuture<List<String>> inputs(TextDocumentIdentifier file) {
        session.diskChanged();
        return CompletableFuture.completedFuture(session.document(file.getUri()).stream()
                .flatMap(document -> document.dependencies().keySet().stream())
                .map(session::uri)
                .sorted()
                .toList());
    }

    @Override
    public void setTrace(SetTraceParams params) {
        // The server has no trace to send.
    }

    @Override
    public CompletableFuture<@Nullable Object> shutdown() {
        shutDown = true;
        session.closeAll();
        return CompletableFuture.completedFuture(null);
    }

    @Override
    public void exit() {
        session.closeAll();
        status.complete(shutDown ? 0 : 1);
    }

    @Override
    public TextDocumentService getTextDocumentService() {
        return documents;
    }

    @Override
    public WorkspaceService getWorkspaceService() {
        return new WorkspaceService() {
            @Override
            public void didChangeConfiguration(DidChangeConfigurationParams params) {
                // The server has no settings.
            }

            @Override
            public CompletableFuture<@Nullable Object> executeCommand(ExecuteCommandParams params) {
                List<Object> arguments = Objects.requireNonNullElse(params.getArguments(), List.of());
                if (!DocumentService.APPLY.equals(params.getCommand())
                        || arguments.size() != 1
                        || !(arguments.get(0) instanceof JsonObject json)) {
                    return CompletableFuture.failedFuture(new ResponseErrorException(new ResponseError(
                            ResponseErrorCode.InvalidParams,
                            "The one command is " + DocumentService.APPLY + ", as a code action gives it.",
                            null)));
                }
                WorkspaceEdit edit = new MessageJsonHandler(Map.of()).getGson().fromJson(json, WorkspaceEdit.class);
                return client().applyEdit(new ApplyWorkspaceEditParams(edit)).thenApply(applied -> null);
            }

            @Override
            public void didChangeWatchedFiles(DidChangeWatchedFilesParams params) {
                session.diskChanged();
            }

            @Override
            public void didChangeWorkspaceFolders(DidChangeWorkspaceFoldersParams params) {
                session.changeRoots(
                        uris(params.getEvent().getAdded()),
                        uris(params.getEvent().getRemoved()));
                session.diskChanged();
            }
        };
    }

    private static List<String> uris(List<WorkspaceFolder> folders) {
        return folders.stream().map(WorkspaceFolder::getUri).toList();
    }
}
