package org.hms.dsl.formatting;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Lines up a paragraph of rows: the cells of its levels and of its tasks, and the comments at the ends of lines. */
final class Columns {
    private static final String INDENT = "    ";

    /** Wider cells are not lined up with, and deeper blocks not indented for: one oddity must not pad every line. */
    private static final int WIDEST = 48;

    private static final int WIDEST_LINE = 160;
    private static final int DEEPEST = 4;

    private Columns() {}

    static String layOut(List<Row> rows, String lineEnd) {
        StringBuilder out = new StringBuilder();
        int first = 0;
        for (int i = 1; i <= rows.size(); i++) {
            if (i == rows.size()
                    || rows.get(i).followsBlank()
                    || rows.get(i - 1).opensBlock()
                    || rows.get(i - 1).kind() == Row.Kind.CLOSE) {
                paragraph(rows.subList(first, i), lineEnd, out);
                first = i;
            }
        }
        return out.toString();
    }

    private static void paragraph(List<Row> rows, String lineEnd, StringBuilder out) {
        Map<Row, StringBuilder> lines = new IdentityHashMap<>();
        rows.forEach(row -> lines.put(row, new StringBuilder()));
        for (Row.Kind kind : Row.Kind.values()) {
            List<Row> alike = rows.stream().filter(row -> row.kind() == kind).toList();
            for (int column = 0; !alike.isEmpty(); column++) {
                int index = column;
                alike = alike.stream().filter(row -> row.cells().size() > index).toList();
                addColumn(alike, index, lines);
            }
        }
        int commentColumn = width(
                rows.stream()
                        .filter(row -> !row.comment().isEmpty())
                        .map(lines::get)
                        .toList(),
                WIDEST_LINE);
        for (Row row : rows) {
            StringBuilder line = Objects.requireNonNull(lines.get(row));
            if (!row.comment().isEmpty()) {
                if (!line.isEmpty()) {
                    pad(line, commentColumn).append(' ');
                }
                line.append(row.comment());
            }
            out.append(row.followsBlank() ? lineEnd : "");
            out.append(INDENT.repeat(Math.min(row.depth(), DEEPEST)))
                    .append(line)
                    .append(lineEnd);
        }
    }

    private static void addColumn(List<Row> rows, int column, Map<Row, StringBuilder> lines) {
        List<Row.Cell> numbered = rows.stream()
                .map(row -> row.cells().get(column))
                .filter(cell -> !cell.number.isEmpty())
                .toList();
        int start = width(rows.stream().map(lines::get).toList(), WIDEST_LINE);
        int headWidth = width(numbered.stream().map(cell -> cell.head).toList(), WIDEST);
        int numberWidth = width(numbered.stream().map(cell -> cell.number).toList(), WIDEST);
        for (Row row : rows) {
            StringBuilder line = Objects.requireNonNull(lines.get(row));
            Row.Cell cell = row.cells().get(column);
            if (column > 0) {
                pad(line, start).append(' ');
            }
            int left = line.length();
            line.append(cell.head);
            if (!cell.number.isEmpty()) {
                pad(line, left + headWidth + numberWidth - cell.number.length());
                line.append(headWidth > 0 || !cell.head.isEmpty() ? " " : "")
                        .append(cell.number)
                        .append(cell.tail);
            }
        }
    }

    private static int width(List<? extends @Nullable CharSequence> texts, int widest) {
        int width = 0;
        for (CharSequence text : texts) {
            if (text != null && text.length() <= widest) {
                width = Math.max(width, text.length());
            }
        }
        return width;
    }

    private static StringBuilder pad(StringBuilder line, int width) {
        return line.append(" ".repeat(Math.max(0, width - line.length())));
    }
}
