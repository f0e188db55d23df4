package org.hms.importers.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Source;
import org.hms.importers.table.Table.Row;

/** Finds the one table that is meant in a Markdown page, which may have prose and other tables too. */
final class Markdown {
    private static final Pattern DELIMITER_ROW = Pattern.compile("(?m)^(?=.*\\|)(?=.*-)[ \\t|:-]++$");
    private static final Pattern BAR = Pattern.compile("(?<!\\\\)\\|");
    private static final Pattern LINK = Pattern.compile("\\[([^\\[\\]]*+)]\\([^()]*+\\)");
    private static final Pattern EMPHASIS =
            Pattern.compile("(?<![\\p{L}\\p{N}])(\\*{1,3}|_{1,2})([^*\\s_][^*]{0,200}?)\\1(?![\\p{L}\\p{N}])");

    private Markdown() {}

    static boolean hasTable(String text) {
        return DELIMITER_ROW.matcher(text).find();
    }

    /** The rows of the table with the most known columns, and of those that have the same header. */
    static List<Row> rows(Source source, String text) throws ImportException {
        List<List<Row>> tables = tables(source, text);
        List<Row> best = tables.stream()
                .max(Comparator.comparingLong(TableParser::knownColumns))
                .orElse(List.of());
        List<Row> rows = new ArrayList<>();
        for (List<Row> table : tables) {
            Row first = table.get(0);
            String label = "The table on line " + first.line() + " is left out";
            if (first.cells().equals(best.get(0).cells())) {
                rows.addAll(table);
            } else if (TableParser.knownColumns(table) > 1 || first.hasNumber()) {
                source.unresolved(first.line(), label + ", and may hold tasks, times or rules.");
            } else {
                source.harmless(first.line(), label + ": it has other columns.");
            }
        }
        return rows;
    }

    /** A table is a run of lines with bars. */
    private static List<List<Row>> tables(Source source, String text) throws ImportException {
        List<String> lines = text.lines().toList();
        if (lines.size() > TableParser.MAX_LINES
                || text.chars().filter(c -> c == '|').count() > TableParser.MAX_CELLS) {
            throw source.error(1, "The page has over 50,000 lines or 1,000,000 cells, which is the limit. Split it.");
        }
        List<List<Row>> tables = new ArrayList<>();
        List<Row> open = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i).strip();
            if (line.contains("|")) {

                List<String> cells = BAR.splitAsStream(line.replaceFirst("^\\|", ""))
                        .map(Markdown::plain)
                        .toList();
                TableParser.row(i + 1, cells).ifPresent(open::add);
            } else if (!line.matches("\\+[-=+]+")) {
                tables.add(open);
                open = new ArrayList<>();
            }
        }
        tables.add(open);
        tables.removeIf(List::isEmpty);
        return tables;
    }

    private static String plain(String cell) {
        String unlinked = LINK.matcher(cell).replaceAll("$1").replace("`", "").replaceAll("(?i)<br ?/?>|&nbsp;", " ");
        return EMPHASIS.matcher(unlinked).replaceAll("$2").replaceAll("\\\\(\\p{Punct})", "$1");
    }
}
