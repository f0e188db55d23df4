package org.hms.importers.table;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.Source;
import org.hms.importers.table.Table.Row;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;

/** The rows of one sheet of a workbook. A merged cell's value holds for each row that it spans. */
final class Sheet extends WorkbookPart {
    private static final Pattern PLACE = Pattern.compile("([A-Z]{1,3})(\\d{1,7})");
    private static final int MOST_CHARACTERS = 16 << 20;

    final String name;

    /** The numbers of the hidden rows. */
    final Set<Integer> hidden = new HashSet<>();

    private final Source source;
    private final List<String> strings;
    private final List<String> formats;
    private final NavigableMap<Integer, List<String>> rows = new TreeMap<>();
    private final StringBuilder value = new StringBuilder();
    private int line;
    private int column;
    private long cells;
    private long characters;
    private String type = "";
    private String format = "";
    private @Nullable String formula;
    private boolean phonetic;
    private int firstTooLong;

    /** The shared strings and the cells' formats are the workbook's, by their indexes. */
    Sheet(Source source, String name, List<String> strings, List<String> formats) {
        this.source = source;
        this.name = name;
        this.strings = strings;
        this.formats = formats;
    }

    List<Row> rows() {
        return rows.entrySet().stream()
                .flatMap(row -> TableParser.row(row.getKey(), row.getValue()).stream())
                .toList();
    }

    /** Only the sheet that is imported must keep this limit. Another may hold long notes. */
    void refuseLongCells() throws ImportException {
        if (firstTooLong > 0) {
            throw source.error(firstTooLong, "A cell of this row has over the limit of 4,096 characters. Shorten it.");
        }
    }

    @Override
    void start(String element, Attributes attributes) throws ImportException {
        switch (element) {
            case "row" -> {
                String number = attribute(attributes, "r");
                line = number.isEmpty() ? line + 1 : Integer.parseInt(number);
                column = -1;
                if (attribute(attributes, "hidden").matches("1|true")) {
                    hidden.add(line);
                }
            }
            case "c" -> {
                Matcher place = PLACE.matcher(attribute(attributes, "r"));
                String style = attribute(attributes, "s");
                column = place.matches() ? column(place) : column + 1;
                type = attribute(attributes, "t");
                format = formats.isEmpty() ? "" : formats.get(style.isEmpty() ? 0 : Integer.parseInt(style));
                formula = null;
                value.setLength(0);
            }
            case "rPh" -> phonetic = true;
            case "mergeCell" -> merge(attribute(attributes, "ref"));
            default -> {}
        }
    }

    @Override
    void end(String element, String content) throws ImportException {
        switch (element) {
            case "v", "t" -> append(value, phonetic ? "" : content);
            case "f" -> formula = content;
            case "rPh" -> phonetic = false;
            case "c" -> put(line, column, text(value.toString()));
            default -> {}
        }
    }

    private String text(String stored) {
        if (stored.isEmpty()) {
            return formula == null || type.equals("str") ? "" : "=" + formula;
        }
        return switch (type) {
            case "s" -> strings.get(Integer.parseInt(stored.strip()));
            case "b" -> stored.equals("0") ? "FALSE" : "TRUE";
            case "", "n" -> CellFormat.number(new BigDecimal(stored.strip()), format);
            default -> stored;
        };
    }

    private void put(int row, int index, String text) throws ImportException {
        if (text.isEmpty()) {
            return;
        }
        boolean tooLong = text.length() > LONGEST_CELL;
        firstTooLong = tooLong && firstTooLong == 0 ? row : firstTooLong;
        List<String> own = rows.computeIfAbsent(row, key -> new ArrayList<>());
        cells += Math.max(1, index + 1 - own.size());
        characters += tooLong ? 0 : text.length();
        if (rows.size() > TableParser.MAX_LINES || cells > TableParser.MAX_CELLS || characters > MOST_CHARACTERS) {
            throw source.error(
                    row,
                    "Sheet " + Foreign.quote(name)
                            + " has over 50,000 rows, 1,000,000 cells or 16 MiB of text, which is the limit. Split it.");
        }
        while (own.size() <= index) {
            own.add("");
        }
        own.set(index, tooLong ? "..." : text);
    }

    /** A number also holds for each column that it spans. A title or a heading does not. */
    private void merge(String range) throws ImportException {
        List<MatchResult> ends = PLACE.matcher(range).results().toList();
        MatchResult first = ends.get(0);
        MatchResult last = ends.get(ends.size() - 1);
        int top = Integer.parseInt(first.group(2));
        int left = column(first);
        String text = new Row(top, rows.getOrDefault(top, List.of())).cell(left);
        if (text.isEmpty()) {
            return;
        }
        int right = Table.startsWithNumber(text) ? column(last) : left;
        for (int row :
                rows.subMap(top, true, Integer.parseInt(last.group(2)), true).keySet()) {
            for (int index = left; index <= right; index++) {
                put(row, index, text);
            }
        }
    }

    private static int column(MatchResult place) {
        return place.group(1).chars().reduce(0, (number, letter) -> 26 * number + letter - 'A' + 1) - 1;
    }
}
