package org.hms.dsl.formatting;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.hms.dsl.syntax.Keywords;
import org.hms.dsl.syntax.Token;

/** One line of formatted text, as cells that can be lined up with those of its neighbours. */
final class Row {
    private final Kind kind;
    private final int depth;
    private final boolean followsBlank;
    private final List<Cell> cells = new ArrayList<>();
    private String comment = "";
    private boolean opensBlock;

    /** What a line holds. */
    enum Kind {
        LEVEL,
        TASK,
        /** Any other statement. */
        PLAIN,
        CLOSE,
        COMMENT,
        /** The rest of a statement that a comment has broken. */
        REST;

        /** {@code REST} for a keyword that starts no statement. */
        static Kind startedBy(String keyword) {
            return switch (keyword) {
                case "level" -> LEVEL;
                case "task", "job", "sporadic" -> TASK;
                default ->
                    Stream.of(Keywords.FILE, Keywords.PLATFORM, Keywords.CLUSTER, Keywords.SYSTEM)
                                    .anyMatch(starters -> starters.contains(keyword))
                            ? PLAIN
                            : REST;
            };
        }
    }

    /** Words, then a number that is aligned on its right, then more words. Each part may be empty. */
    static final class Cell {
        final StringBuilder head = new StringBuilder();
        final StringBuilder tail = new StringBuilder();
        String number = "";
    }

    Row(Kind kind, int depth, boolean followsBlank) {
        this.kind = kind;
        this.depth = depth;
        this.followsBlank = followsBlank;
    }

    void append(Token token, boolean glued) {
        if (cells.isEmpty() || !glued && startsCell(token)) {
            cells.add(new Cell());
        }
        Cell cell = cells.get(cells.size() - 1);
        if (token.kind() == Token.Kind.NUMBER && !glued && cell.number.isEmpty() && isTabular()) {
            cell.number = token.text();
        } else if (cell.number.isEmpty()) {
            cell.head.append(glued || cell.head.isEmpty() ? "" : " ").append(token.text());
        } else {
            cell.tail.append(glued ? "" : " ").append(token.text());
        }
        opensBlock = token.is("{");
    }

    private boolean startsCell(Token token) {
        if (kind == Kind.LEVEL) {
            return token.kind() == Token.Kind.NUMBER;
        }
        return kind == Kind.TASK && (cells.size() == 1 || token.kind() == Token.Kind.KEYWORD && !token.is("on"));
    }

    void endWith(String text) {
        String trimmed = text.stripTrailing();
        comment = comment.isEmpty() ? trimmed : comment + " " + trimmed;
    }

    /** Whether more words can follow on this line. */
    boolean isOpen() {
        return comment.isEmpty() && !opensBlock && kind != Kind.CLOSE;
    }

    boolean isTabular() {
        return kind == Kind.LEVEL || kind == Kind.TASK;
    }

    Kind kind() {
        return kind;
    }

    int depth() {
        return depth;
    }

    boolean followsBlank() {
        return followsBlank;
    }

    boolean opensBlock() {
        return opensBlock;
    }

    List<Cell> cells() {
        return cells;
    }

    String comment() {
        return comment;
    }
}
