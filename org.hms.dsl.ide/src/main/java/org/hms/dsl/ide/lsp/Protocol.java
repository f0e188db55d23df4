package org.hms.dsl.ide.lsp;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.lsp4j.CompletionItem;
import org.eclipse.lsp4j.CompletionItemKind;
import org.eclipse.lsp4j.Diagnostic;
import org.eclipse.lsp4j.DiagnosticSeverity;
import org.eclipse.lsp4j.DocumentSymbol;
import org.eclipse.lsp4j.FoldingRange;
import org.eclipse.lsp4j.FoldingRangeKind;
import org.eclipse.lsp4j.InsertTextFormat;
import org.eclipse.lsp4j.Location;
import org.eclipse.lsp4j.MarkupContent;
import org.eclipse.lsp4j.MarkupKind;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.SemanticTokens;
import org.eclipse.lsp4j.SemanticTokensLegend;
import org.eclipse.lsp4j.SymbolInformation;
import org.eclipse.lsp4j.SymbolKind;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.ide.Change;
import org.hms.dsl.ide.Completion;
import org.hms.dsl.ide.Hover;
import org.hms.dsl.ide.Symbol;
import org.hms.dsl.ide.Syntax;
import org.jspecify.annotations.Nullable;

/** The services' results as the protocol's types. */
final class Protocol {
    /** In the order of {@link Syntax.Style}. */
    static final SemanticTokensLegend LEGEND =
            new SemanticTokensLegend(List.of("keyword", "variable", "number", "type", "comment", "string"), List.of());

    private Protocol() {}

    static Diagnostic diagnostic(Finding finding, Positions positions) {
        DiagnosticSeverity severity = finding.isError() ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
        return new Diagnostic(
                positions.range(finding.region()), finding.fullMessage(), severity, "hms", finding.code());
    }

    static CompletionItem item(Completion.Proposal proposal, int rank, boolean snippets, Positions positions) {
        CompletionItem item = new CompletionItem(proposal.label());
        item.setKind(
                switch (proposal.kind()) {
                    case KEYWORD -> CompletionItemKind.Keyword;
                    case CONSTANT -> CompletionItemKind.Constant;
                    case UNIT -> CompletionItemKind.Unit;
                    case PLATFORM, SYSTEM, CLUSTER, TASK, RESOURCE -> CompletionItemKind.Reference;
                    case TEMPLATE -> CompletionItemKind.Snippet;
                });
        item.setDocumentation(proposal.meaning());
        item.setSortText(String.format(Locale.ROOT, "%04d", rank));
        boolean snippet = snippets && proposal.kind() == Completion.Kind.TEMPLATE;
        item.setInsertTextFormat(snippet ? InsertTextFormat.Snippet : InsertTextFormat.PlainText);
        String text = snippet ? proposal.text() : proposal.plainText().replace("\t", "    ");
        item.setTextEdit(Either.forLeft(new TextEdit(positions.range(proposal.replaces()), text)));
        return item;
    }

    /** Names are the only text of the user's in a hover, and Markdown reads no emphasis inside a word. */
    static org.eclipse.lsp4j.Hover hover(Hover hover, boolean inMarkdown, Positions positions) {
        if (!inMarkdown) {
            String plain = hover.title() + "\n" + String.join("\n", hover.lines());
            return new org.eclipse.lsp4j.Hover(
                    new MarkupContent(MarkupKind.PLAINTEXT, plain), positions.range(hover.region()));
        }
        String lines = hover.lines().stream().map(line -> "- " + line).collect(Collectors.joining("\n"));
        String markdown = ("**" + hover.title() + "**\n\n" + lines).replaceAll("(?<![\\p{L}\\p{N}_\\\\])_", "\\\\_");
        return new org.eclipse.lsp4j.Hover(
                new MarkupContent(MarkupKind.MARKDOWN, markdown), positions.range(hover.region()));
    }

    static DocumentSymbol symbol(Symbol symbol, Client client, Positions positions) {
        SymbolKind kind =
                switch (symbol.block()) {
                    case FILE, PLATFORM -> SymbolKind.Module;
                    case CONST -> SymbolKind.Constant;
                    case CLUSTER -> SymbolKind.Struct;
                    case SLEEP -> SymbolKind.EnumMember;
                    case SYSTEM -> SymbolKind.Class;
                    case TASK -> SymbolKind.Function;
                    case DEVICE -> SymbolKind.Object;
                    case JOB, SPORADIC, INTERRUPT -> SymbolKind.Event;
                    case RESOURCE -> SymbolKind.Key;
                    case CHANNEL -> SymbolKind.Variable;
                    case MODES -> SymbolKind.Enum;
                    case CHAIN -> SymbolKind.Interface;
                    case UNRESOLVED -> SymbolKind.String;
                };
        List<DocumentSymbol> children = symbol.children().stream()
                .map(child -> symbol(child, client, positions))
                .toList();
        return new DocumentSymbol(
                symbol.name(),
                client.knows(kind) ? kind : SymbolKind.Field,
                positions.range(symbol.region()),
                positions.range(symbol.nameRegion()),
                symbol.detail(),
                children);
    }

    /** A symbol and those within it, for a client that takes no tree. */
    @SuppressWarnings("deprecation") // The protocol still requires this form for such a client.
    static Stream<SymbolInformation> flatten(DocumentSymbol symbol, @Nullable String container, String uri) {
        return Stream.concat(
                Stream.of(new SymbolInformation(
                        symbol.getName(), symbol.getKind(), new Location(uri, symbol.getRange()), container)),
                symbol.getChildren().stream().flatMap(child -> flatten(child, symbol.getName(), uri)));
    }

    /** A closing brace stays in sight. */
    static FoldingRange fold(Syntax.Fold fold, String text, Positions positions) {
        int first = positions.position(fold.region().offset()).getLine();
        int last = positions.position(fold.region().end()).getLine();
        boolean braced = !fold.comment() && text.charAt(fold.region().end() - 1) == '}';
        FoldingRange range = new FoldingRange(first, braced ? last - 1 : last);
        range.setKind(fold.comment() ? FoldingRangeKind.Comment : FoldingRangeKind.Region);
        return range;
    }

    /** A comment of several lines becomes one token for each, as every client takes them. */
    static SemanticTokens tokens(String text, Positions positions) {
        List<Integer> data = new ArrayList<>();
        Position last = new Position(0, 0);
        for (Syntax.Colouring colouring : Syntax.colours(text)) {
            int start = colouring.region().offset();
            while (start < colouring.region().end()) {
                int end = colouring.style() == Syntax.Style.COMMENT
                        ? Math.min(colouring.region().end(), Syntax.lineEnd(text, start))
                        : colouring.region().end();
                if (end > start) {
                    Position at = positions.position(start);
                    int lines = at.getLine() - last.getLine();
                    int columns = at.getCharacter() - (lines == 0 ? last.getCharacter() : 0);
                    Collections.addAll(
                            data, lines, columns, end - start, colouring.style().ordinal(), 0);
                    last = at;
                }
                start = end + 1;
            }
        }
        return new SemanticTokens(data);
    }

    static List<TextEdit> edits(Change change, String file, Positions positions) {
        return change.editsIn(file).stream()
                .map(edit -> new TextEdit(positions.range(edit.place().region()), edit.text()))
                .toList();
    }
}
