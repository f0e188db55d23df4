package org.hms.importers.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.hms.dsl.syntax.SourceText;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.Formats;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.ImportOption;
import org.hms.importers.input.Options;
import org.hms.importers.input.Source;
import org.hms.importers.input.Unit;
import org.hms.importers.table.Table.Row;

/** Finds the encoding, the separator and the header of a table as people save one. */
public final class TableParser {
    private static final int MAX_BYTES = 4 << 20;
    static final int MAX_LINES = 50_000;
    static final int MAX_CELLS = 1_000_000;
    private static final int MAX_COLUMNS = 256;
    private static final int HEADER_WITHIN = 50;
    private static final Pattern SPACES = Pattern.compile("[\\p{Zs}\\u200B\\uFEFF]");
    /** A task called #1 is no comment, nor is a spreadsheet's error such as #DIV/0!. */
    private static final Pattern COMMENT = Pattern.compile("(?s)(#(?!\\d+$|N/A$|#+$|[A-Z/0]+[!?]$)|//|```).*");

    private static final Pattern RULE = Pattern.compile("[-=:+_ ]*");

    /** The rows under one separator, with the row that looks most like a header. */
    private record Reading(char separator, List<Row> rows, int header, long score, int brokenAt) {}

    private TableParser() {}

    /** Refuses a {@code --columns} that names an unknown meaning. */
    public static void checkColumns(Options options) {
        for (String name : options.list(ImportOption.COLUMNS)) {
            if (!name.equals("-") && !Column.parse(0, name).isKnown()) {
                throw new IllegalArgumentException("--columns cannot have " + Foreign.quote(name)
                        + ". A column of tasks is name, wcet, cycles, period, rate, gap, deadline, offset, arrival, kind, after,"
                        + " uses, preemptible, core, startjitter or releasejitter. One of levels is cluster, frequency, power,"
                        + " voltage, idle, cores, performance, state, entry, exit or residency. A - skips a column.");
            }
        }
    }

    public static Table parse(Source source, Options options) throws ImportException {
        return parse(source, options, "WCET and Period, or Frequency and Power", "offset,wcet,deadline,period");
    }

    /** The headings and the column names are the examples in the message for a missing header. */
    public static Table parse(Source source, Options options, String headings, String names) throws ImportException {
        List<String> named = options.list(ImportOption.COLUMNS);
        // A sheet's text cells may have either decimal mark, as those of a file with semicolons may.
        Reading best = Workbook.matches(source.bytes())
                ? score(';', Workbook.rows(source, options), named.size(), 0)
                : split(source, options, named.size());
        if (best.rows().isEmpty()) {
            throw source.error(1, "The file is empty.");
        }
        if (named.isEmpty()
                && (best.score() == 0 || best.rows().get(best.header()).cells().size() < 2)) {
            throw source.error(
                    best.rows().get(0).line(),
                    "No header names the columns, such as " + headings + ". Add one,"
                            + " or name the columns in order, as in --columns " + names + ".");
        }
        List<Row> rows = new ArrayList<>(best.rows());
        List<Column> columns = columns(named.isEmpty() ? rows.get(best.header()).cells() : named);
        int headerLine = rows.get(best.header()).line();
        if (named.isEmpty()) {
            dropAbove(source, rows, best.header());
            takeFirst(rows);
        } else {
            int header = score(best.separator(), rows, 0, 0).header();
            if (rows.get(header).cells().size() == named.size()
                    && rows.subList(0, header).stream()
                            .noneMatch(row -> looksLikeData(row) && row.cells().size() == named.size())) {
                dropAbove(source, rows, header);
                headerLine = rows.get(0).line();
            }
            for (int i = 0; i < HEADER_WITHIN && !rows.isEmpty() && !rows.get(0).hasNumber(); i++) {
                takeUnits(columns, columns(takeFirst(rows)));
            }
        }
        for (Row row : rows) {
            if (isComment(row) && row.hasNumber()) {
                source.harmless(row.line(), "Line " + row.line() + " is left out: it is a comment.");
            }
        }
        rows.removeIf(TableParser::isComment);
        if (!rows.isEmpty() && isUnitRow(rows.get(0))) {
            takeUnits(
                    columns, columns(takeFirst(rows).stream().map(u -> "x " + u).toList()));
        }
        return new Table(source, options, best.separator(), headerLine, columns, rows);
    }

    /** Drops the titles and settings above a header. */
    private static void dropAbove(Source source, List<Row> rows, int header) throws ImportException {
        for (Row row : rows.subList(0, header)) {
            if (looksLikeData(row) && !isComment(row)) {
                source.unresolved(row.line(), "Line " + row.line() + " is left out: it stands above the header.");
            }
        }
        rows.subList(0, header).clear();
    }

    private static boolean looksLikeData(Row row) {
        return row.cells().stream().filter(Table::startsWithNumber).count() > 1;
    }

    /** How many known columns a row near the top names, at most. */
    static long knownColumns(List<Row> rows) {
        return score(';', rows, 0, 0).score();
    }

    /** A row without its padding, unless it is empty or a rule. */
    static Optional<Row> row(int line, List<String> texts) {
        int width = texts.size();
        while (width > 0 && texts.get(width - 1).isBlank()) {
            width--;
        }
        List<String> cells = texts.subList(0, width).stream()
                .map(cell -> SPACES.matcher(cell).replaceAll(" ").strip())
                .toList();
        return cells.stream().allMatch(cell -> RULE.matcher(cell).matches())
                ? Optional.empty()
                : Optional.of(new Row(line, cells));
    }

    private static Reading split(Source source, Options options, int width) throws ImportException {
        String text = SPACES.matcher(decode(source, options)).replaceAll(" ");
        text = text.replaceAll("\r\n?", "\n").replace("\u001a", "");
        if (Markdown.hasTable(text)) {
            return score('|', Markdown.rows(source, text), width, 0);
        }
        Formats.refuseOthers(source, text);
        Reading best = read(source, text, ',', width);
        for (char separator : ";\t|: ".toCharArray()) {
            Reading other = read(source, text, separator, width);
            // Spaces also stand within headings, where they would make more known words than there are columns.
            boolean mayWin = separator != ' ' || width > 0 || best.score() < 2;
            best = mayWin && other.score() > best.score() ? other : best;
        }
        if (best.brokenAt() > 0) {
            throw source.error(best.brokenAt(), "A quotation mark is not closed. Close or remove it.");
        }
        return best;
    }

    private static Reading read(Source source, String text, char separator, int width) throws ImportException {
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(separator)
                .setIgnoreEmptyLines(false)
                .setIgnoreSurroundingSpaces(separator != ' ')
                .setTrailingData(true)
                .get();
        String input = separator == ' ' ? text.replaceAll("(?m)^[ \t]+", "").replaceAll("[ \t]+", " ") : text;
        if (input.chars().filter(c -> c == separator).count() > MAX_CELLS) {
            throw source.error(1, "The table has over 1,000,000 cells, which is the limit. Split it.");
        }
        List<Row> rows = new ArrayList<>();
        int line = 1;
        int brokenAt = 0;
        try (CSVParser parser = CSVParser.parse(input, format)) {
            for (CSVRecord record : parser) {
                row(line, record.toList()).ifPresent(rows::add);
                if (line > MAX_LINES) {
                    throw source.error(line, "The table has over 50,000 lines, which is the limit. Split it.");
                }
                line = (int) parser.getCurrentLineNumber() + 1;
            }
        } catch (IOException | UncheckedIOException e) {
            brokenAt = line;
        }
        return score(separator, rows, width, brokenAt);
    }

    /** Scores rows by their header or, if the columns have been named, by how many have that width. */
    private static Reading score(char separator, List<Row> rows, int width, int brokenAt) {
        int header = 0;
        long score = 0;
        for (int i = 0; i < Math.min(rows.size(), HEADER_WITHIN); i++) {
            Row row = rows.get(i);
            if (width > 0) {
                score += row.cells().size() == width
                        ? 2
                        : Math.min(1, row.cells().size() - 1);
            } else if (!row.hasNumber()) {
                long known =
                        columns(row.cells()).stream().filter(Column::isKnown).count();
                boolean fitsData = separator != ' ' || widthFollows(rows, i);
                header = fitsData && known > score ? i : header;
                score = fitsData ? Math.max(score, known) : score;
            }
        }
        return new Reading(separator, rows, header, score, brokenAt);
    }

    /** Spaces separate columns only if the header is as wide as the row below it. */
    private static boolean widthFollows(List<Row> rows, int header) {
        return header + 1 < rows.size()
                && rows.get(header + 1).cells().size()
                        == rows.get(header).cells().size();
    }

    private static List<Column> columns(List<String> headings) {
        List<Column> columns = new ArrayList<>();
        for (String heading : headings.subList(0, Math.min(headings.size(), MAX_COLUMNS))) {
            columns.add(Column.parse(columns.size(), heading));
        }
        return columns;
    }

    private static void takeUnits(List<Column> columns, List<Column> from) {
        for (int i = 0; i < Math.min(columns.size(), from.size()); i++) {
            Unit unit = from.get(i).unit();
            if (unit != null && columns.get(i).unit() == null) {
                columns.set(i, columns.get(i).withUnit(unit));
            }
        }
    }

    private static boolean isComment(Row row) {
        return COMMENT.matcher(row.firstCell()).matches();
    }

    private static boolean isUnitRow(Row row) {
        return !row.hasNumber() && row.cells().stream().anyMatch(Table::isUnit);
    }

    /** Removes the first row and its repeats, such as those on each page, and returns its cells. */
    private static List<String> takeFirst(List<Row> rows) {
        List<String> cells = rows.get(0).cells();
        rows.removeIf(row -> row.cells().equals(cells));
        return cells;
    }

    private static String decode(Source source, Options options) throws ImportException {
        byte[] bytes = source.bytes();
        if (bytes.length > MAX_BYTES) {
            throw source.error(1, "The table is over the limit of 4 MiB. Split it.");
        }
        if (startsWith(bytes, 0xD0, 0xCF, 0x11, 0xE0)) {
            throw Formats.notRead(source, "an old .xls workbook, or one with a password");
        }
        Optional<Charset> charset = options.text(ImportOption.ENCODING).map(Charset::forName);
        String text = charset.map(given -> new String(bytes, given)).orElseGet(source::text);
        if (charset.isPresent() && text.indexOf('\uFFFD') >= 0) {
            throw source.error(1, "The file is not in " + charset.get() + ". Check --encoding.");
        }
        if (charset.isEmpty() && !SourceText.charsetOf(bytes).name().startsWith("UTF")) {
            source.assumed(1, "The file is not UTF-8; Windows-1252 is assumed. Set it with --encoding.");
        }
        if (text.indexOf('\0') >= 0) {
            Formats.refuseOthers(source, text);
            int line = (int) text.substring(0, text.indexOf('\0') + 1).lines().count();
            throw source.error(
                    line, "A zero byte stands here, so this is neither text nor a compiled device tree (.dtb).");
        }
        if (source.fileName().endsWith(".hms")) {
            throw source.error(1, "This is a model already. To use its platform, leave it out and give --platform.");
        }
        if (text.stripLeading().startsWith("/dts-v1/") || source.fileName().matches(".*\\.dtsi?")) {
            throw source.error(1, "This is a device tree's source. Compile it to a .dtb file with dtc.");
        }
        return text;
    }

    private static boolean startsWith(byte[] bytes, int... start) {
        int[] head = new int[Math.min(bytes.length, start.length)];
        Arrays.setAll(head, i -> bytes[i] & 0xFF);
        return Arrays.equals(head, start);
    }
}
