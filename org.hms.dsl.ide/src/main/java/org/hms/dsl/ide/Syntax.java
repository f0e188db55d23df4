package org.hms.dsl.ide;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.syntax.Token;
import org.hms.dsl.units.Unit;

/** Colouring, folding and bracket matching. They need only the tokens, so they are quick enough for a UI thread. */
public final class Syntax {
    /** How a word is coloured. */
    public enum Style {
        KEYWORD,
        NAME,
        NUMBER,
        UNIT,
        COMMENT,
        TEXT
    }

    /** A coloured word. */
    public record Colouring(Region region, Style style) {}

    /** A block, or a run of comments, that spans lines. */
    public record Fold(Region region, boolean comment) {}

    private Syntax() {}

    /** The coloured words, in order. */
    public static List<Colouring> colours(String text) {
        List<Colouring> colours = new ArrayList<>();
        for (Token token : Token.all(text)) {
            style(token).ifPresent(style -> colours.add(new Colouring(region(token), style)));
        }
        return colours;
    }

    private static Optional<Style> style(Token token) {
        return switch (token.kind()) {
            case KEYWORD -> Optional.of(Style.KEYWORD);
            case NAME -> Optional.of(Style.NAME);
            case NUMBER -> Optional.of(Style.NUMBER);
            case TEXT -> Optional.of(Style.TEXT);
            case WORD -> Unit.of(token.text()).map(unit -> Style.UNIT);
            case COMMENT, OTHER, SYMBOL -> isComment(token) ? Optional.of(Style.COMMENT) : Optional.empty();
        };
    }

    public static List<Fold> folds(String text) {
        List<Fold> folds = new ArrayList<>();
        for (Symbol symbol : Symbol.outline(text)) {
            folds.add(new Fold(symbol.region(), false));
            symbol.children().forEach(child -> folds.add(new Fold(child.region(), false)));
        }
        for (Token token : Token.all(text)) {
            if (token.kind() == Token.Kind.COMMENT && startsLine(text, token.offset())) {
                Fold last = folds.isEmpty() ? new Fold(region(token), false) : folds.get(folds.size() - 1);
                if (last.comment()
                        && text.substring(last.region().end(), token.offset()).matches("\\R[ \t]*")) {
                    folds.set(folds.size() - 1, new Fold(last.region().through(region(token)), true));
                } else {
                    folds.add(new Fold(region(token), true));
                }
            }
        }
        folds.removeIf(
                fold -> text.substring(fold.region().offset(), fold.region().end())
                                .lines()
                                .limit(2)
                                .count()
                        < 2);
        return folds;
    }

    /** From an opening brace through its closing one, if either is just before or after the offset. */
    public static Optional<Region> braces(String text, int offset) {
        if (!isBrace(text, offset - 1) && !isBrace(text, offset)) {
            return Optional.empty();
        }
        Deque<Token> open = new ArrayDeque<>();
        for (Token token : Token.all(text)) {
            if (token.is("{")) {
                open.push(token);
            } else if (token.is("}") && !open.isEmpty()) {
                Token first = open.pop();
                if (touches(first, offset) || touches(token, offset)) {
                    return Optional.of(region(first).through(region(token)));
                }
            }
        }
        return Optional.empty();
    }

    /** The name at an offset, if its line shows that it refers to something. */
    public static Optional<Region> referenceAt(String text, int offset) {
        int start = lineStart(text, offset);
        List<Token> tokens = Token.all(text.substring(start, lineEnd(text, offset)));
        for (int i = 1; i < tokens.size(); i++) {
            Region name = new Region(
                    start + tokens.get(i).offset(), tokens.get(i).text().length());
            Keyword before = tokens.get(i - 1).keyword();
            boolean isConstant =
                    tokens.get(i).kind() == Token.Kind.WORD && tokens.get(i - 1).kind() != Token.Kind.NUMBER;
            boolean refers = isConstant
                    || tokens.get(i).kind() == Token.Kind.NAME
                            && (before == null || before.opens().isEmpty());
            if (refers && name.offset() <= offset && offset <= name.end()) {
                return Optional.of(name);
            }
        }
        return Optional.empty();
    }

    /** The offset at which the line of an offset starts. */
    public static int lineStart(String text, int offset) {
        int start = offset;
        while (start > 0 && !isBreak(text.charAt(start - 1))) {
            start--;
        }
        return start;
    }

    /** The offset at which the line of an offset ends, before its line break. */
    public static int lineEnd(String text, int offset) {
        int end = offset;
        while (end < text.length() && !isBreak(text.charAt(end))) {
            end++;
        }
        return end;
    }

    static boolean startsLine(String text, int offset) {
        int start = offset;
        while (start > 0 && (text.charAt(start - 1) == ' ' || text.charAt(start - 1) == '\t')) {
            start--;
        }
        return start == 0 || isBreak(text.charAt(start - 1));
    }

    /** Whether a token is a comment, finished or not. */
    static boolean isComment(Token token) {
        return token.kind() == Token.Kind.COMMENT || token.text().startsWith("/*");
    }

    static Region region(Token token) {
        return new Region(token.offset(), token.text().length());
    }

    private static boolean touches(Token token, int offset) {
        return offset == token.offset() || offset == token.end();
    }

    private static boolean isBrace(String text, int offset) {
        return text.startsWith("{", offset) || text.startsWith("}", offset);
    }

    private static boolean isBreak(char c) {
        return c == '\n' || c == '\r';
    }
}
