package org.hms.importers;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.hms.importers.Table.Row;
import org.jspecify.annotations.Nullable;

/** Reads the rows of an .xlsx workbook's sheet, with each number as it is stored and not as it is shown. */
final class Workbook {
    private static final long MOST_UNPACKED = 64L << 20;
    private static final int MOST_PARTS = 10_000;

    /** A spreadsheet keeps 15 digits. Any more are the noise of binary fractions. */
    private static final MathContext DIGITS = new MathContext(15);

    private static final Pattern LITERAL = Pattern.compile("\"([^\"]*)\"|\\\\(.)");

    private final Source source;

    private Workbook(Source source) {
        this.source = source;
    }

    static boolean matches(byte[] bytes) {
        return bytes.length > 3 && bytes[0] == 'P' && bytes[1] == 'K' && bytes[2] == 3 && bytes[3] == 4;
    }

    /** The rows of the sheet that the options name, or else of the only one that holds a table. */
    static List<Row> rows(Source source, Options options) throws ImportException {
        Workbook workbook = new Workbook(source);
        try {
            workbook.checkParts();
            try (ReadableWorkbook book =
                    new ReadableWorkbook(new ByteArrayInputStream(source.bytes()), new ReadingOptions(true, true))) {
                return workbook.choose(book.getSheets().toList(), options.text(ImportOption.SHEET));
            }
        } catch (IOException | RuntimeException e) {
            // The library tells of malformed parts with all kinds of unchecked exception.
            throw source.error(1, "The workbook is cut off or damaged. Save it again as .xlsx, or as CSV.");
        }
    }

    /** The sizes that a zip file states may be false, so the parts are unpacked and counted. */
    private void checkParts() throws IOException, ImportException {
        try (ZipFile zip = ZipFile.builder().setByteArray(source.bytes()).get()) {
            List<ZipArchiveEntry> parts = Collections.list(zip.getEntries());
            if (parts.stream().noneMatch(part -> part.getName().matches("(?i).*workbook\\d*\\.xml"))) {
                throw Formats.notRead(source, "a zip file, or a spreadsheet in another format than .xlsx");
            }
            byte[] buffer = new byte[1 << 16];
            long unpacked = 0;
            for (ZipArchiveEntry part : parts) {
                try (InputStream in = zip.getInputStream(part)) {
                    for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                        unpacked += count;
                        if (unpacked > MOST_UNPACKED || parts.size() > MOST_PARTS) {
                            throw source.error(
                                    1,
                                    "The workbook unpacks to over the limit of 64 MiB or 10,000 parts. Save the one sheet as CSV.");
                        }
                    }
                }
            }
        }
    }

    private List<Row> choose(List<Sheet> sheets, Optional<String> wanted) throws IOException, ImportException {
        List<String> names = sheets.stream().map(Sheet::getName).toList();
        Map<Sheet, List<Row>> filled = new LinkedHashMap<>();
        Map<Sheet, List<Integer>> hidden = new HashMap<>();
        for (Sheet sheet : sheets) {
            if (wanted.map(sheet.getName().strip()::equalsIgnoreCase)
                    .orElse(sheet.getVisibility() == SheetVisibility.VISIBLE)) {
                hidden.put(sheet, new ArrayList<>());
                filled.put(sheet, read(sheet, hidden.get(sheet)));
            }
        }
        if (wanted.isPresent() && filled.isEmpty()) {
            throw source.error(
                    1,
                    "The workbook has no sheet " + Foreign.quote(wanted.get()) + ". It has " + Foreign.quote(names)
                            + ".");
        }
        filled.values().removeIf(List::isEmpty);
        List<Sheet> tables = filled.keySet().stream()
                .filter(sheet -> filled.size() == 1 || TableParser.hasHeader(filled.getOrDefault(sheet, List.of())))
                .toList();
        if (filled.isEmpty()) {
            throw source.error(1, "The sheet is empty.");
        }
        if (tables.size() != 1) {
            List<String> choices = (tables.isEmpty() ? filled.keySet() : tables)
                    .stream().map(Sheet::getName).toList();
            throw source.error(
                    1,
                    "The workbook has several sheets that could be meant: " + Foreign.quote(choices)
                            + ". Choose one with --sheet.");
        }
        Sheet chosen = tables.get(0);
        List<String> others = sheets.stream()
                .filter(sheet -> sheet != chosen && (filled.containsKey(sheet) || !hidden.containsKey(sheet)))
                .map(Sheet::getName)
                .toList();
        if (wanted.isEmpty() && !others.isEmpty()) {
            source.omitted(
                    1,
                    "Sheet " + Foreign.quote(chosen.getName()) + " is read, and " + Foreign.quote(others)
                            + " left out. See --sheet.");
        }
        for (int line : hidden.getOrDefault(chosen, List.of())) {
            source.assumed(line, "Row " + line + " is hidden in the sheet, and is read all the same.");
        }
        return filled.getOrDefault(chosen, List.of());
    }

    private List<Row> read(Sheet sheet, List<Integer> hidden) throws IOException, ImportException {
        List<Row> rows = new ArrayList<>();
        try (var stream = sheet.openStream()) {
            long count = 0;
            for (var iterator = stream.iterator(); iterator.hasNext(); ) {
                var row = iterator.next();
                List<String> cells = row.stream().map(Workbook::text).toList();
                Optional<Row> kept = TableParser.row(row.getRowNum(), cells);
                kept.ifPresent(rows::add);
                count += kept.map(own -> own.cells().size()).orElse(0);
                if (rows.size() > TableParser.MAX_LINES || count > TableParser.MAX_CELLS) {
                    throw source.error(
                            row.getRowNum(),
                            "Sheet " + Foreign.quote(sheet.getName())
                                    + " has over 50,000 rows or 1,000,000 cells, which is the limit. Split it.");
                }
                if (kept.isPresent() && row.isHidden()) {
                    hidden.add(row.getRowNum());
                }
            }
        }
        return rows;
    }

    private static String text(@Nullable Cell cell) {
        if (cell == null) {
            return "";
        }
        if (cell.getValue() instanceof BigDecimal number) {
            return number(number, Objects.requireNonNullElse(cell.getDataFormatString(), ""));
        }
        boolean uncomputed = cell.getFormula() != null && cell.getRawValue() == null;
        if (uncomputed || (cell.getFormula() != null && cell.getValue() == null)) {
            return "=" + cell.getFormula();
        }
        return cell.getValue() == null ? Objects.requireNonNullElse(cell.getRawValue(), "") : cell.getText();
    }

    /**
     * A fraction is written without a decimal mark, so that no text cell beside it can change its meaning. A format may
     * add a unit. One that shows another figure than is stored, as a date or a percentage does, makes the cell no number.
     */
    private static String number(BigDecimal stored, String format) {
        BigDecimal value = stored.round(DIGITS).stripTrailingZeros();
        boolean whole = value.scale() <= 0 && value.scale() > -DIGITS.getPrecision();
        String text = whole ? value.toPlainString() : value.unscaledValue() + "e" + -value.scale();
        String section = format.split(";", -1)[0];
        String label = LITERAL.matcher(section)
                .results()
                .map(found -> Objects.requireNonNullElse(found.group(1), found.group(2)))
                .collect(Collectors.joining())
                .strip();
        String codes = LITERAL.matcher(section)
                .replaceAll("")
                .replaceAll("(?i)general|\\[[^\\]hms]*]|\\[(red|green|blue|magenta|white|cyan|yellow|black)]|[_*].", "")
                .strip();
        if (codes.matches("(?is).*([%dmyhs]|[0#],+$).*")) {
            return value + " shown as " + format;
        }
        return Unit.parse(label).isPresent() ? text + " " + label : text;
    }
}
