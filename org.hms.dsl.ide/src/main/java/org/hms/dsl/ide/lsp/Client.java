package org.hms.dsl.ide.lsp;

import java.util.Optional;
import org.eclipse.lsp4j.ClientCapabilities;
import org.eclipse.lsp4j.MarkupKind;
import org.eclipse.lsp4j.SymbolKind;
import org.eclipse.lsp4j.TextDocumentClientCapabilities;
import org.eclipse.lsp4j.WorkspaceClientCapabilities;

/** What a client has said that it can do. The protocol lets a server use nothing else. */
record Client(ClientCapabilities capabilities) {
    boolean takesSnippets() {
        return document()
                .map(each -> each.getCompletion())
                .map(each -> each.getCompletionItem())
                .map(each -> each.getSnippetSupport())
                .orElse(false);
    }

    boolean takesMarkdown() {
        return document()
                .map(each -> each.getHover())
                .map(each -> each.getContentFormat())
                .map(formats -> formats.contains(MarkupKind.MARKDOWN))
                .orElse(false);
    }

    boolean takesCodeActions() {
        return document()
                .map(each -> each.getCodeAction())
                .map(each -> each.getCodeActionLiteralSupport())
                .isPresent();
    }

    boolean takesSymbolTrees() {
        return document()
                .map(each -> each.getDocumentSymbol())
                .map(each -> each.getHierarchicalDocumentSymbolSupport())
                .orElse(false);
    }

    /** A client that lists no kinds knows those of the protocol's first version. */
    boolean knows(SymbolKind kind) {
        return document()
                        .map(each -> each.getDocumentSymbol())
                        .map(each -> each.getSymbolKind())
                        .map(each -> each.getValueSet())
                        .isPresent()
                || kind.getValue() <= SymbolKind.Array.getValue();
    }

    boolean preparesRenames() {
        return document()
                .map(each -> each.getRename())
                .map(each -> each.getPrepareSupport())
                .orElse(false);
    }

    boolean appliesEdits() {
        return workspace().map(each -> each.getApplyEdit()).orElse(false);
    }

    boolean watchesFiles() {
        return workspace()
                .map(each -> each.getDidChangeWatchedFiles())
                .map(each -> each.getDynamicRegistration())
                .orElse(false);
    }

    boolean refreshesLenses() {
        return workspace()
                .map(each -> each.getCodeLens())
                .map(each -> each.getRefreshSupport())
                .orElse(false);
    }

    private Optional<TextDocumentClientCapabilities> document() {
        return Optional.ofNullable(capabilities.getTextDocument());
    }

    private Optional<WorkspaceClientCapabilities> workspace() {
        return Optional.ofNullable(capabilities.getWorkspace());
    }
}
