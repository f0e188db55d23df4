package org.hms.dsl.formatting;

import java.util.ArrayList;
import java.util.List;
import org.hms.dsl.syntax.Block;
import org.hms.dsl.syntax.Keyword;
import org.hms.dsl.syntax.Token;
import org.jspecify.annotations.Nullable;

/** One line of formatted text, as cells that can be lined up with those of its neighbours. */
final class Row {
    private final Kind kind;
    private final int depth;
    private final boolean followsBlank;
    private final List<Cell> cells = new ArrayList<>();
    private String comment = "";
    private boolean opensBlock;
    private int brackets;
    private @Nullable Token last;

    /** What a line holds. */
    enum Kind {
        LEVEL,
        TASK,
        SLEEP,
        /** Any other statement. */
        PLAIN,
        CLOSE,
        COMMENT,
        /** The rest of a statement that a comment has broken. */
        REST;

        /** {@code REST} for a token that starts no statement. */
        static Kind startedBy(Token token) {
            Keyword keyword = token.begins().filter(Keyword::startsStatement).orElse(null);
            if (keyword == null) {
                return REST;
            }
            Block block = keyword.opens().orElse(Block.FILE);
            if (block.isTask() || block == Block.INTERRUPT) {
                return TASK;
            }
            return block == Block.SLEEP ? SLEEP : keyword == Keyword.LEVEL ? LEVEL : PLAIN;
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
        boolean inValue = brackets > 0 || (last != null && last.isOperator());
        if (cells.isEmpty() || !glued && !inValue && startsCell(token)) {
            cells.add(new Cell());
        }
        Cell cell = cells.get(cells.size() - 1);
        if (token.kind() == Token.Kind.NUMBER && !glued && !inValue && cell.number.isEmpty() && isTabular()) {
            cell.number = token.text();
        } else if (cell.number.isEmpty()) {
            cell.head.append(glued || cell.head.isEmpty() ? "" : " ").append(token.text());
        } else {
            cell.tail.append(glued ? "" : " ").append(token.text());
        }
        opensBlock = token.is("{");
        brackets = Math.max(0, brackets + (token.is("(") ? 1 : token.is(")") ? -1 : 0));
        last = token;
    }

    private boolean startsCell(Token token) {
        if (kind == Kind.LEVEL) {
            boolean isConstant = token.kind() == Token.Kind.WORD && last != null && last.kind() != Token.Kind.NUMBER;
            return token.kind() == Token.Kind.NUMBER || isConstant || token.is("(");
        }
        if (kind == Kind.SLEEP) {
            return token.kind() == Token.Kind.NAME
                    || cells.size() == 2
                    || token.begins().isPresent();
        }
        return kind == Kind.TASK && (cells.size() == 1 || token.begins().isPresent());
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
        return kind == Kind.LEVEL || kind == Kind.TASK || kind == Kind.SLEEP;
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
