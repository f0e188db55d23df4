package org.hms.dsl.ide;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.syntax.Keywords;
import org.hms.dsl.syntax.Token;

/**
 * A platform, cluster, system or task in a file's outline. The outline is read from the tokens, so it exists for any
 * half-typed text and needs no parser.
 */
public final class Symbol {
    private static final List<String> TASKS = List.of("task", "job", "sporadic");
    private static final int MAX_DETAIL = 24;

    private final Token keyword;
    private final List<Token> words = new ArrayList<>();
    private final List<Symbol> children = new ArrayList<>();
    private int end;

    private Symbol(Token keyword) {
        this.keyword = keyword;
        end = keyword.end();
    }

    /** The platforms and systems of a text. */
    public static List<Symbol> outline(String text) {
        List<Symbol> roots = new ArrayList<>();
        read(Token.all(text), roots);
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
            String word = token.kind() == Token.Kind.KEYWORD ? token.text() : "";
            boolean root = Keywords.FILE.contains(word);
            if (!open.isEmpty() && open.element().isTask() && (token.is("}") || Keywords.SYSTEM.contains(word))) {
                open.pop();
            }
            if (root || word.equals("cluster") || TASKS.contains(word)) {
                while (open.size() > (root ? 0 : 1)) {
                    open.pop();
                }
                Symbol symbol = new Symbol(token);
                (open.isEmpty() ? roots : open.element().children).add(symbol);
                open.push(symbol);
            } else if (!open.isEmpty()) {
                open.element().words.add(token);
            }
            open.forEach(symbol -> symbol.end = token.end());
            if (token.is("}") && !open.isEmpty()) {
                open.pop();
            }
        }
        return open;
    }

    /** {@code platform}, {@code cluster}, {@code system}, {@code task}, {@code job} or {@code sporadic}. */
    public String keyword() {
        return keyword.text();
    }

    public boolean isTask() {
        return TASKS.contains(keyword());
    }

    /** The name, or the keyword while there is none. */
    public String name() {
        return nameToken().text();
    }

    public Region nameRegion() {
        return new Region(nameToken().offset(), nameToken().text().length());
    }

    public Region region() {
        return new Region(keyword.offset(), end - keyword.offset());
    }

    public List<Symbol> children() {
        return List.copyOf(children);
    }

    /** What an outline shows beside the name: a task's properties, a cluster's cores or a system's platform. */
    public String detail() {
        if (isTask()) {
            return String.join(
                    " ",
                    words.stream().skip(1).limit(MAX_DETAIL).map(Token::text).toList());
        }
        return after("cores")
                .map(cores -> cores + (cores.equals("1") ? " core" : " cores"))
                .or(() -> after("on").map(platform -> "on " + platform))
                .orElse("");
    }

    /** The word after a keyword among this symbol's own words. */
    Optional<String> after(String property) {
        for (int i = 0; i + 1 < words.size(); i++) {
            if (words.get(i).is(property)) {
                return Optional.of(words.get(i + 1).text());
            }
        }
        return Optional.empty();
    }

    boolean has(String property) {
        return words.stream().anyMatch(word -> word.is(property));
    }

    private Token nameToken() {
        return !words.isEmpty() && words.get(0).kind() == Token.Kind.NAME ? words.get(0) : keyword;
    }
}
