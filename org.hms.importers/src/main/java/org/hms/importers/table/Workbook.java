package org.hms.importers.table;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.IOUtils;
import org.hms.importers.input.Foreign;
import org.hms.importers.input.Formats;
import org.hms.importers.input.ImportException;
import org.hms.importers.input.ImportOption;
import org.hms.importers.input.Options;
import org.hms.importers.input.Source;
import org.hms.importers.table.Table.Row;
import org.xml.sax.Attributes;
import org.xml.sax.helpers.AttributesImpl;

/** Reads the rows of an .xlsx workbook's sheet, with each number as it is stored and not as it is shown. */
public final class Workbook {
    private static final long MOST_UNPACKED = 64L << 20;
    private static final int MOST_PARTS = 10_000;
    private static final int MOST_STYLES = 200_000;

    private final Source source;
    private final ZipFile zip;

    /** The elements of the workbook's small parts that are needed, each with its attributes. */
    private record Element(String name, Attributes attributes) {
        String get(String attribute) {
            return WorkbookPart.attribute(attributes, attribute);
        }
    }

    private Workbook(Source source, ZipFile zip) {
        this.source = source;
        this.zip = zip;
    }

    public static boolean matches(byte[] bytes) {
        return bytes.length > 3 && bytes[0] == 'P' && bytes[1] == 'K' && bytes[2] == 3 && bytes[3] == 4;
    }

    /** The rows of the sheet that the options name, or else of the only one that holds a table. */
    static List<Row> rows(Source source, Options options) throws ImportException {
        try (ZipFile zip = ZipFile.builder().setByteArray(source.bytes()).get()) {
            return new Workbook(source, zip).read(options.text(ImportOption.SHEET));
        } catch (IOException
                | IllegalArgumentException
                | IndexOutOfBoundsException
                        e) { // The last two are a number that is none, and an index that points at nothing.
            throw source.error(1, "The workbook is cut off or damaged. Save it again as .xlsx, or as CSV.");
        }
    }

    /** The sizes that a zip file states may be false, so the parts are unpacked and counted. */
    private void checkSize() throws IOException, ImportException {
        List<ZipArchiveEntry> parts = Collections.list(zip.getEntries());
        long left = MOST_UNPACKED;
        for (ZipArchiveEntry part : parts) {
            try (InputStream in = zip.getInputStream(part)) {
                left -= IOUtils.skip(in, left + 1);
            }
            if (left < 0 || parts.size() > MOST_PARTS) {
                throw source.error(
                        1,
                        "The workbook unpacks to over the limit of 64 MiB or 10,000 parts. Save the one sheet as CSV.");
            }
        }
    }

    private List<Row> read(Optional<String> wanted) throws IOException, ImportException {
        String book = part("workbook\\d*")
                .orElseThrow(
                        () -> Formats.notRead(source, "a zip file, or a spreadsheet in another format than .xlsx"));
        checkSize();
        Map<String, String> targets = new HashMap<>();
        URI base = URI.create("/" + book);
        for (Element link : elements(book.replaceFirst("[^/]*$", "_rels/$0.rels"), "Relationship")) {
            if (link.get("Type").endsWith("/worksheet")) {
                targets.put(
                        link.get("Id"),
                        base.resolve(link.get("Target")).getPath().substring(1));
            }
        }
        List<String> strings = strings();
        List<String> formats = formats();
        List<String> names = new ArrayList<>();
        List<String> skipped = new ArrayList<>();
        List<Sheet> sheets = new ArrayList<>();
        for (Element entry : elements(book, "sheet")) {
            String name = entry.get("name");
            String target = targets.get(entry.get("id"));
            names.add(name);
            if (target != null
                    && wanted.map(name.strip()::equalsIgnoreCase)
                            .orElse(entry.get("state").matches("|visible"))) {
                sheets.add(parse(target, new Sheet(source, name, strings, formats)));
            } else {
                skipped.add(name);
            }
        }
        if (wanted.isPresent() && sheets.isEmpty()) {
            throw source.error(
                    1,
                    "The workbook has no sheet " + Foreign.quote(wanted.get()) + ". It has " + Foreign.quote(names)
                            + ".");
        }
        sheets.removeIf(sheet -> sheet.rows().isEmpty());
        Sheet chosen = choose(sheets);
        chosen.refuseLongCells();
        List<String> others = Stream.concat(
                        sheets.stream().filter(sheet -> sheet != chosen).map(sheet -> sheet.name), skipped.stream())
                .toList();
        if (wanted.isEmpty() && !others.isEmpty()) {
            source.harmless(
                    1,
                    "Sheet " + Foreign.quote(chosen.name) + " is read, and " + Foreign.quote(others)
                            + " left out. See --sheet.");
        }
        List<Row> rows = chosen.rows();
        for (Row row : rows) {
            if (chosen.hidden.contains(row.line())) {
                source.assumed(row.line(), "Row " + row.line() + " is hidden in the sheet, and is read all the same.");
            }
        }
        return rows;
    }

    private Sheet choose(List<Sheet> sheets) throws ImportException {
        if (sheets.isEmpty()) {
            throw source.error(1, "The sheet is empty.");
        }
        List<Sheet> tables = sheets.stream()
                .filter(sheet -> sheets.size() == 1 || TableParser.knownColumns(sheet.rows()) > 1)
                .toList();
        if (tables.size() != 1) {
            List<String> choices = (tables.isEmpty() ? sheets : tables)
                    .stream().map(sheet -> sheet.name).toList();
            throw source.error(
                    1,
                    "The workbook has several sheets that could be meant: " + Foreign.quote(choices)
                            + ". Choose one with --sheet.");
        }
        return tables.get(0);
    }

    /** The texts that cells refer to by number. */
    private List<String> strings() throws IOException, ImportException {
        List<String> strings = new ArrayList<>();
        StringBuilder text = new StringBuilder();
        Optional<String> part = part("sharedStrings\\d*");
        if (part.isPresent()) {
            parse(part.get(), new WorkbookPart() {
                private boolean phonetic;

                @Override
                void start(String name, Attributes attributes) {
                    phonetic |= name.equals("rPh");
                }

                @Override
                void end(String name, String content) throws ImportException {
                    if (name.equals("t") && !phonetic) {
                        append(text, content);
                    } else if (name.equals("si")) {
                        strings.add(text.toString());
                        text.setLength(0);
                        phonetic = false;
                        refusePast(strings, TableParser.MAX_CELLS);
                    }
                }
            });
        }
        return strings;
    }

    /** Each style's number format. The styles of cells come after those that they are derived from. */
    private List<String> formats() throws IOException, ImportException {
        Map<String, String> codes = new HashMap<>();
        List<String> formats = new ArrayList<>();
        Optional<String> part = part("styles\\d*");
        for (Element element : part.isEmpty() ? List.<Element>of() : elements(part.get(), "numFmt|cellXfs|xf")) {
            String id = element.get("numFmtId");
            switch (element.name()) {
                case "numFmt" -> codes.put(id, element.get("formatCode"));
                case "cellXfs" -> formats.clear();
                default ->
                    formats.add(codes.getOrDefault(id, id.isEmpty() ? "" : CellFormat.builtIn(Integer.parseInt(id))));
            }
        }
        return formats;
    }

    private List<Element> elements(String part, String names) throws IOException, ImportException {
        List<Element> found = new ArrayList<>();
        Pattern wanted = Pattern.compile(names);
        parse(part, new WorkbookPart() {
            @Override
            void start(String name, Attributes attributes) throws ImportException {
                if (wanted.matcher(name).matches()) {
                    found.add(new Element(name, new AttributesImpl(attributes)));
                    refusePast(found, MOST_STYLES);
                }
            }
        });
        return found;
    }

    private void refusePast(List<?> entries, int limit) throws ImportException {
        if (entries.size() > limit) {
            throw source.error(
                    1,
                    "The workbook has over the limit of 1,000,000 texts or 200,000 styles. Save the one sheet as CSV.");
        }
    }

    private Optional<String> part(String name) {
        return Collections.list(zip.getEntries()).stream()
                .map(ZipArchiveEntry::getName)
                .filter(path -> path.matches("(?i)(.*/)?" + name + "\\.xml"))
                .findFirst();
    }

    private <T extends WorkbookPart> T parse(String part, T reader) throws IOException, ImportException {
        ZipArchiveEntry entry = zip.getEntry(part);
        if (entry == null) {
            throw new NoSuchFileException(part);
        }
        try (InputStream in = zip.getInputStream(entry)) {
            reader.read(in);
        }
        return reader;
    }
}
