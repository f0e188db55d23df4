package org.hms.dsl.ide;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.syntax.Token;

/**
 * Something with a name in a file's outline, such as a cluster, a task or a chain. The outline is read from the tokens,
 * so it exists for any half-typed text and needs no parser.
 */
public final class Symbol {
    private static final int MAX_DETAIL = 24;

    private final Token first;
    private final Keyword keyword;
    private final Block block;
    private final List<Token> words = new ArrayList<>();
    private final List<Symbol> children = new ArrayList<>();
    private int end;

    private Symbol(Token first, Keyword keyword) {
        this.first = first;
        this.keyword = keyword;
        block = keyword.opens().orElseThrow();
        end = first.end();
    }

    /** The platforms, systems and constants of a text. */
    public static List<Symbol> outline(String text) {
        return outline(Token.all(text));
    }

    static List<Symbol> outline(List<Token> tokens) {
        List<Symbol> roots = new ArrayList<>();
        read(tokens, roots);
        return roots;
    }

    /** The symbols that are still open after these tokens, the innermost first. */
    static List<Symbol> openAfter(List<Token> tokens) {
        return List.copyOf(read(tokens, new ArrayList<>()));
    }

    private static Deque<Symbol> read(List<Token> tokens, List<Symbol> roots) {
        Deque<Symbol> open = new ArrayDeque<>();
        for (Token token : tokens) {
            if (token.kind() == Token.Kind.COMMENT) {
                continue;
            }
            Keyword statement = token.begins().filter(Keyword::startsStatement).orElse(null);
            if (!open.isEmpty() && !open.element().block.holdsStatements() && (token.is("}") || statement != null)) {
                open.pop();
            }
            if (statement != null && statement.opens().isPresent()) {
                Symbol symbol = new Symbol(token, statement);
                while (open.size() >= symbol.block.depth()) {
                    open.pop();
                }
                (open.isEmpty() ? roots : open.element().children).add(symbol);
                open.push(symbol);
            } else if (!open.isEmpty() && token.keyword() != open.element().keyword) {
                open.element().words.add(token);
            }
            open.forEach(symbol -> symbol.end = token.end());
            if (token.is("}") && !open.isEmpty()) {
                open.pop();
            }
        }
        return open;
    }

    /** The words that declare it, such as {@code task} or {@code core sleep}. */
    public String keyword() {
        return keyword.phrase();
    }

    public Block block() {
        return block;
    }

    /** The name, or the keyword while there is none. */
    public String name() {
        return nameToken().text();
    }

    public Region nameRegion() {
        return new Region(nameToken().offset(), nameToken().text().length());
    }

    public Region region() {
        return new Region(first.offset(), end - first.offset());
    }

    public List<Symbol> children() {
        return List.copyOf(children);
    }

    /** This symbol and all within it. */
    Stream<Symbol> withDescendants() {
        return Stream.concat(Stream.of(this), children.stream().flatMap(Symbol::withDescendants));
    }

    /** What an outline shows beside the name: a cluster's cores, a system's platform, or the rest of the statement. */
    public String detail() {
        if (!block.holdsStatements()) {
            return String.join(
                    " ",
                    words.stream()
                            .skip(block == Block.UNRESOLVED ? 0 : 1)
                            .limit(MAX_DETAIL)
                            .map(Token::text)
                            .toList());
        }
        return after("cores")
                .map(cores -> cores + (cores.equals("1") ? " core" : " cores"))
                .or(() -> after("extends").map(base -> "extends " + base))
                .or(() -> after("on").map(platform -> "on " + platform))
                .orElse("");
    }

    /** The word after a keyword among this symbol's own words. */
    Optional<String> after(String property) {
        return allAfter(property).findFirst();
    }

    /** The word after each of a keyword. */
    Stream<String> allAfter(String property) {
        return IntStream.range(1, words.size())
                .filter(i -> words.get(i - 1).is(property))
                .mapToObj(i -> words.get(i).text());
    }

    boolean has(Keyword property) {
        return words.stream().anyMatch(word -> word.keyword() == property);
    }

    private Token nameToken() {
        return !words.isEmpty() && words.get(0).kind() == Token.Kind.NAME ? words.get(0) : first;
    }
}
