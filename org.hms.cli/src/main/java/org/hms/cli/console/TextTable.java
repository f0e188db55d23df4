package org.hms.cli.console;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Rows in columns. A heading that starts with {@code >} has its column aligned on the right. */
public final class TextTable {
    private final List<String> headings;
    private final List<List<String>> rows = new ArrayList<>();

    public TextTable(String... headings) {
        this.headings = List.of(headings);
        rows.add(
                Arrays.stream(headings).map(heading -> heading.replace(">", "")).toList());
    }

    /** The last cell of a short row runs on over the missing ones. */
    public void row(String... cells) {
        rows.add(List.of(cells));
    }

    public void print(Terminal terminal) {
        int[] widths = new int[headings.size()];
        for (List<String> row : rows) {
            for (int i = 0; i < aligned(row); i++) {
                widths[i] = Math.max(widths[i], row.get(i).length());
            }
        }
        for (int index = 0; index < rows.size(); index++) {
            List<String> row = rows.get(index);
            StringBuilder line = new StringBuilder();
            for (int i = 0; i < row.size(); i++) {
                String padding =
                        i < aligned(row) ? " ".repeat(widths[i] - row.get(i).length()) : "";
                line.append("  ").append(headings.get(i).startsWith(">") ? padding + row.get(i) : row.get(i) + padding);
            }
            String text = line.toString().stripTrailing();
            terminal.out().println(index == 0 ? terminal.outStyle().faint(text) : text);
        }
    }

    private int aligned(List<String> row) {
        return row.size() == headings.size() ? row.size() : row.size() - 1;
    }
}
