package org.hms.dsl.formatting;

import java.util.ArrayList;
import java.util.List;
import org.hms.dsl.syntax.Token;
import org.hms.dsl.units.Unit;
import org.jspecify.annotations.Nullable;

/**
 * Lays a file out: one statement a line, four spaces a level, and neighbouring levels and tasks in columns. It changes
 * white space alone, keeps the file's kind of line ending, and works on any text.
 */
public final class HmsFormatter {
    private final String text;
    private final List<Row> rows = new ArrayList<>();
    private int depth;
    private @Nullable Row row;
    private @Nullable Token previous;

    private HmsFormatter(String text) {
        this.text = text;
    }

    public static String format(String text) {
        HmsFormatter formatter = new HmsFormatter(text);
        List<Token> tokens = Token.all(text);
        for (int i = 0; i < tokens.size(); i++) {
            formatter.add(tokens.get(i), i + 1 < tokens.size() ? tokens.get(i + 1) : null);
        }
        return Columns.layOut(formatter.rows, text.contains("\r\n") ? "\r\n" : "\n");
    }

    private void add(Token token, @Nullable Token next) {
        int breaks = previous == null ? 0 : lineBreaks(previous.end(), token.offset());
        if (token.kind() == Token.Kind.COMMENT) {
            addComment(token, breaks, next != null && lineBreaks(token.end(), next.offset()) == 0 && goesOn(next));
        } else if (token.kind() == Token.Kind.TEXT && token.text().indexOf('"', 1) < 0) {
            // A text that is not closed runs to the end of its line, as a comment does.
            addComment(token, breaks, false);
        } else if (token.is("}")) {
            depth = Math.max(0, depth - 1);
            start(Row.Kind.CLOSE, depth, breaks).append(token, false);
        } else if (!goesOn(token)) {
            start(Row.Kind.startedBy(token), depth, breaks).append(token, false);
        } else {
            Row current = row == null || !row.isOpen() ? start(Row.Kind.REST, depth == 0 ? 0 : depth + 1, breaks) : row;
            current.append(token, isGlued(token));
            depth += token.is("{") ? 1 : 0;
        }
        previous = token;
    }

    /** Whether a token is more of the statement before it. */
    private static boolean goesOn(Token token) {
        return token.kind() == Token.Kind.KEYWORD
                ? Row.Kind.startedBy(token) == Row.Kind.REST
                : token.kind() != Token.Kind.COMMENT && !token.is("}");
    }

    private void addComment(Token comment, int breaks, boolean codeFollows) {
        if (row == null || breaks > 0) {
            start(Row.Kind.COMMENT, depth, breaks).endWith(comment.text());
        } else if (codeFollows && row.isOpen()) {
            row.append(comment, false);
        } else {
            row.endWith(comment.text());
        }
    }

    /** Brackets hug what they hold. A minus may be a sign or a hyphen, and like what the language does not know it stays as it was typed, so that its error still makes sense. */
    private boolean isGlued(Token token) {
        if (previous != null && (previous.is("(") || token.is(")"))) {
            return true;
        }
        if (previous == null || previous.end() != token.offset()) {
            return false;
        }
        return token.is("-")
                || previous.is("-")
                || token.kind() == Token.Kind.OTHER
                || previous.kind() == Token.Kind.OTHER
                || token.kind() == Token.Kind.WORD
                        && previous.kind() == Token.Kind.NUMBER
                        && Unit.ignoringCase(token.text()).isEmpty();
    }

    private Row start(Row.Kind kind, int indent, int breaks) {
        boolean afterDeclaration = row != null && row.kind() == Row.Kind.CLOSE && row.depth() == 0;
        boolean inside = row != null && !row.opensBlock() && kind != Row.Kind.CLOSE;
        Row started = new Row(kind, indent, inside && (breaks > 1 || afterDeclaration));
        rows.add(started);
        row = started;
        return started;
    }

    private int lineBreaks(int from, int to) {
        int breaks = 0;
        for (int i = from; i < to; i++) {
            char c = text.charAt(i);
            breaks += c == '\n' || c == '\r' && !text.startsWith("\n", i + 1) ? 1 : 0;
        }
        return breaks;
    }
}
