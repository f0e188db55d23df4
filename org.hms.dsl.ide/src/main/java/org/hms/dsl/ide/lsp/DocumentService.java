package org.hms.dsl.ide.lsp;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.lsp4j.CodeAction;
import org.eclipse.lsp4j.CodeActionKind;
import org.eclipse.lsp4j.CodeActionParams;
import org.eclipse.lsp4j.CodeLens;
import org.eclipse.lsp4j.CodeLensParams;
import org.eclipse.lsp4j.Command;
import org.eclipse.lsp4j.CompletionItem;
import org.eclipse.lsp4j.CompletionList;
import org.eclipse.lsp4j.CompletionParams;
import org.eclipse.lsp4j.DefinitionParams;
import org.eclipse.lsp4j.DidChangeTextDocumentParams;
import org.eclipse.lsp4j.DidCloseTextDocumentParams;
import org.eclipse.lsp4j.DidOpenTextDocumentParams;
import org.eclipse.lsp4j.DidSaveTextDocumentParams;
import org.eclipse.lsp4j.DocumentFormattingParams;
import org.eclipse.lsp4j.DocumentHighlight;
import org.eclipse.lsp4j.DocumentHighlightParams;
import org.eclipse.lsp4j.DocumentSymbol;
import org.eclipse.lsp4j.DocumentSymbolParams;
import org.eclipse.lsp4j.FoldingRange;
import org.eclipse.lsp4j.FoldingRangeRequestParams;
import org.eclipse.lsp4j.HoverParams;
import org.eclipse.lsp4j.Location;
import org.eclipse.lsp4j.LocationLink;
import org.eclipse.lsp4j.PrepareRenameDefaultBehavior;
import org.eclipse.lsp4j.PrepareRenameParams;
import org.eclipse.lsp4j.PrepareRenameResult;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.ReferenceParams;
import org.eclipse.lsp4j.RenameParams;
import org.eclipse.lsp4j.SemanticTokens;
import org.eclipse.lsp4j.SemanticTokensParams;
import org.eclipse.lsp4j.SymbolInformation;
import org.eclipse.lsp4j.TextDocumentContentChangeEvent;
import org.eclipse.lsp4j.TextDocumentIdentifier;
import org.eclipse.lsp4j.TextDocumentItem;
import org.eclipse.lsp4j.TextDocumentPositionParams;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.WorkspaceEdit;
import org.eclipse.lsp4j.jsonrpc.CompletableFutures;
import org.eclipse.lsp4j.jsonrpc.ResponseErrorException;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.eclipse.lsp4j.jsonrpc.messages.Either3;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseError;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseErrorCode;
import org.eclipse.lsp4j.services.TextDocumentService;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.ide.Change;
import org.hms.dsl.ide.Completion;
import org.hms.dsl.ide.Document;
import org.hms.dsl.ide.Hover;
import org.hms.dsl.ide.Navigation;
import org.hms.dsl.ide.Place;
import org.hms.dsl.ide.QuickFixes;
import org.hms.dsl.ide.Rewrites;
import org.hms.dsl.ide.Symbol;
import org.hms.dsl.ide.Syntax;
import org.hms.dsl.ide.Verdict;
import org.hms.scheduler.model.Monitor;
import org.jspecify.annotations.Nullable;

/** Answers each request on a thread of its own, from the text as it was when the request came. */
final class DocumentService implements TextDocumentService {
    static final String TOGGLE_COMMENT = CodeActionKind.Source + ".toggleComment";

    /** The command that carries a code action's edit, for a client that takes only commands. */
    static final String APPLY = "hms.applyEdit";

    private record Request(Document document, Positions positions, Monitor monitor) {
        int offset(TextDocumentPositionParams params) {
            return positions.offset(params.getPosition());
        }
    }

    private final Session session;
    private final Executor workers;

    DocumentService(Session session, Executor workers) {
        this.session = session;
        this.workers = workers;
    }

    @Override
    public void didOpen(DidOpenTextDocumentParams params) {
        TextDocumentItem item = params.getTextDocument();
        session.open(item.getUri(), item.getText(), item.getVersion());
    }

    @Override
    public void didChange(DidChangeTextDocumentParams params) {
        String uri = params.getTextDocument().getUri();
        String text = session.file(uri).map(OpenFile::text).orElse("");
        for (TextDocumentContentChangeEvent event : params.getContentChanges()) {
            Region region = event.getRange() == null
                    ? new Region(0, text.length())
                    : new Positions(text).region(event.getRange());
            text = text.substring(0, region.offset()) + event.getText() + text.substring(region.end());
        }
        session.change(
                uri,
                text,
                Optional.ofNullable(params.getTextDocument().getVersion()).orElse(0));
    }

    @Override
    public void didClose(DidCloseTextDocumentParams params) {
        session.close(params.getTextDocument().getUri());
    }

    @Override
    public void didSave(DidSaveTextDocumentParams params) {
        session.diskChanged();
    }

    @Override
    public CompletableFuture<Either<List<CompletionItem>, CompletionList>> completion(CompletionParams params) {
        return answer(params.getTextDocument(), request -> {
            List<CompletionItem> items = new ArrayList<>();
            for (Completion.Proposal proposal : Completion.at(request.document(), request.offset(params))) {
                items.add(Protocol.item(proposal, items.size(), session.client().takesSnippets(), request.positions()));
            }
            // Incomplete, so that the client asks again and closes the list once a unit is typed out.
            return Either.forRight(new CompletionList(true, items));
        });
    }

    @Override
    public CompletableFuture<org.eclipse.lsp4j.@Nullable Hover> hover(HoverParams params) {
        return answer(
                params.getTextDocument(),
                request -> Hover.at(request.document(), request.offset(params), request.monitor())
                        .map(hover -> Protocol.hover(hover, session.client().takesMarkdown(), request.positions()))
                        .orElse(null));
    }

    @Override
    public CompletableFuture<List<? extends CodeLens>> codeLens(CodeLensParams params) {
        return session.file(params.getTextDocument().getUri())
                .map(file -> file.verdict().<List<? extends CodeLens>>thenApply(DocumentService::lenses))
                .orElseGet(() -> CompletableFuture.completedFuture(List.of()));
    }

    private static List<CodeLens> lenses(@Nullable Verdict verdict) {
        if (verdict == null) {
            return List.of();
        }
        Positions positions = new Positions(verdict.text());
        return verdict.lines()
                .map(line -> new CodeLens(positions.range(line.keyword()), new Command(line.text(), ""), null))
                .toList();
    }

    @Override
    public CompletableFuture<List<Either<Command, CodeAction>>> codeAction(CodeActionParams params) {
        List<String> only = Optional.ofNullable(params.getContext().getOnly()).orElse(List.of(CodeActionKind.QuickFix));
        return answer(params.getTextDocument(), request -> {
            Document document = request.document();
            Region selection = request.positions().region(params.getRange());
            List<Either<Command, CodeAction>> actions = new ArrayList<>();
            if (only.stream().anyMatch(CodeActionKind.QuickFix::startsWith)) {
                for (QuickFixes.QuickFix fix : QuickFixes.at(document, selection, request.monitor())) {
                    CodeAction action = action(document, fix.change(), CodeActionKind.QuickFix);
                    action.setDiagnostics(params.getContext().getDiagnostics().stream()
                            .filter(diagnostic -> Either.forLeft(fix.code()).equals(diagnostic.getCode()))
                            .toList());
                    actions.add(Either.forRight(action));
                }
            }
            if (only.stream().anyMatch(TOGGLE_COMMENT::startsWith)) {
                actions.add(
                        Either.forRight(action(document, Rewrites.toggleComment(document, selection), TOGGLE_COMMENT)));
            }
            if (session.client().takesCodeActions()) {
                return actions;
            }
            return actions.stream()
                    .map(Either::getRight)
                    .filter(action -> session.client().appliesEdits())
                    .map(action -> Either.<Command, CodeAction>forLeft(
                            new Command(action.getTitle(), APPLY, List.of(action.getEdit()))))
                    .toList();
        });
    }

    @Override
    public CompletableFuture<List<Either<SymbolInformation, DocumentSymbol>>> documentSymbol(
            DocumentSymbolParams params) {
        return answer(
                params.getTextDocument(),
                request -> Symbol.outline(request.document().text()).stream()
                        .map(symbol -> Protocol.symbol(symbol, session.client(), request.positions()))
                        .flatMap(symbol -> session.client().takesSymbolTrees()
                                ? Stream.of(Either.<SymbolInformation, DocumentSymbol>forRight(symbol))
                                : Protocol.flatten(
                                                symbol,
                                                null,
                                                params.getTextDocument().getUri())
                                        .map(Either::<SymbolInformation, DocumentSymbol>forLeft))
                        .toList());
    }

    @Override
    public CompletableFuture<Either<List<? extends Location>, List<? extends LocationLink>>> definition(
            DefinitionParams params) {
        return answer(
                params.getTextDocument(),
                request -> Either.forLeft(Navigation.definition(request.document(), request.offset(params)).stream()
                        .map(place -> location(request.document(), place))
                        .toList()));
    }

    @Override
    public CompletableFuture<List<? extends Location>> references(ReferenceParams params) {
        return answer(
                params.getTextDocument(),
                request -> Navigation.references(request.document(), request.offset(params)).stream()
                        .skip(params.getContext().isIncludeDeclaration() ? 0 : 1)
                        .map(place -> location(request.document(), place))
                        .toList());
    }

    @Override
    public CompletableFuture<List<? extends DocumentHighlight>> documentHighlight(DocumentHighlightParams params) {
        return answer(params.getTextDocument(), request -> {
            Document document = request.document();
            List<Region> regions = Syntax.braces(document.text(), request.offset(params))
                    .map(pair -> List.of(new Region(pair.offset(), 1), new Region(pair.end() - 1, 1)))
                    .orElseGet(() -> Navigation.references(document, request.offset(params)).stream()
                            .filter(place -> place.file().equals(document.file()))
                            .map(Place::region)
                            .toList());
            return regions.stream()
                    .map(region -> new DocumentHighlight(request.positions().range(region)))
                    .toList();
        });
    }

    @Override
    public CompletableFuture<@Nullable Either3<Range, PrepareRenameResult, PrepareRenameDefaultBehavior>> prepareRename(
            PrepareRenameParams params) {
        return answer(
                params.getTextDocument(),
                request -> Navigation.nameAt(request.document(), request.offset(params))
                        .map(name -> Either3.<Range, PrepareRenameResult, PrepareRenameDefaultBehavior>forFirst(
                                request.positions().range(name)))
                        .orElse(null));
    }

    @Override
    public CompletableFuture<WorkspaceEdit> rename(RenameParams params) {
        session.diskChanged();
        return answer(params.getTextDocument(), request -> {
            Navigation.Renaming renaming = Navigation.renaming(request.document(), request.offset(params))
                    .orElseThrow(() -> refusal(ResponseErrorCode.RequestFailed, Navigation.NO_NAME));
            Optional<String> objection = renaming.objection(params.getNewName());
            if (objection.isPresent()) {
                throw refusal(ResponseErrorCode.RequestFailed, objection.get());
            }
            return edit(request.document(), renaming.to(params.getNewName()));
        });
    }

    @Override
    public CompletableFuture<List<? extends TextEdit>> formatting(DocumentFormattingParams params) {
        return answer(
                params.getTextDocument(),
                request -> Protocol.edits(
                        Rewrites.format(request.document()), request.document().file(), request.positions()));
    }

    @Override
    public CompletableFuture<List<FoldingRange>> foldingRange(FoldingRangeRequestParams params) {
        return answer(
                params.getTextDocument(),
                request -> Syntax.folds(request.document().text()).stream()
                        .map(fold -> Protocol.fold(fold, request.document().text(), request.positions()))
                        .filter(range -> range.getEndLine() > range.getStartLine())
                        .toList());
    }

    @Override
    public CompletableFuture<SemanticTokens> semanticTokensFull(SemanticTokensParams params) {
        return answer(
                params.getTextDocument(),
                request -> Protocol.tokens(request.document().text(), request.positions()));
    }

    private <T extends @Nullable Object> CompletableFuture<T> answer(
            TextDocumentIdentifier file, Function<Request, T> service) {
        Optional<Document> document = session.document(file.getUri());
        if (document.isEmpty()) {
            return CompletableFuture.failedFuture(
                    refusal(ResponseErrorCode.InvalidParams, file.getUri() + " is not open."));
        }
        return CompletableFutures.computeAsync(
                workers,
                cancel -> service.apply(
                        new Request(document.get(), new Positions(document.get().text()), cancel::isCanceled)));
    }

    private CodeAction action(Document document, Change change, String kind) {
        CodeAction action = new CodeAction(change.label());
        action.setKind(kind);
        action.setEdit(edit(document, change));
        return action;
    }

    private WorkspaceEdit edit(Document document, Change change) {
        Map<String, List<TextEdit>> edits = new LinkedHashMap<>();
        change.files()
                .forEach(file -> edits.put(session.uri(file), Protocol.edits(change, file, positions(document, file))));
        return new WorkspaceEdit(edits);
    }

    private Location location(Document document, Place place) {
        return new Location(
                session.uri(place.file()), positions(document, place.file()).range(place.region()));
    }

    private static Positions positions(Document document, String file) {
        return new Positions(document.other(file).orElseThrow().text());
    }

    private static ResponseErrorException refusal(ResponseErrorCode code, String message) {
        return new ResponseErrorException(new ResponseError(code, message, null));
    }
}
