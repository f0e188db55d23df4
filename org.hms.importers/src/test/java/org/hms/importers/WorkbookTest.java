package org.hms.importers;

import static org.hms.importers.Imports.assertRefused;
import static org.hms.importers.Imports.assertWarns;
import static org.hms.importers.Imports.lines;
import static org.hms.importers.Imports.run;
import static org.hms.importers.Imports.tasks;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.hms.importers.input.Source;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkbookTest {
    private static final String HEADER = "Task|WCET (ms)|Period (ms)\n";
    private static final String MAIN = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
    private static final String RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    /** Names and contents in turn. A cell is text, a number with an optional @style, or =formula>value. */
    private static Source workbook(String... sheets) throws IOException {
        Map<String, String> parts = new LinkedHashMap<>();
        StringBuilder list = new StringBuilder();
        StringBuilder links = new StringBuilder();
        for (int i = 0; i < sheets.length; i += 2) {
            list.append("<sheet name=\"%s\" sheetId=\"%d\" r:id=\"r%2$d\"%s/>"
                    .formatted(sheets[i], i + 1, sheets[i].equals("old") ? " state=\"hidden\"" : ""));
            links.append("<Relationship Id=\"r%d\" Type=\"%s/worksheet\" Target=\"worksheets/sheet%1$d.xml\"/>"
                    .formatted(i + 1, RELATIONS));
            parts.put(
                    "xl/worksheets/sheet" + (i + 1) + ".xml",
                    "<worksheet " + MAIN + "><sheetData>" + rows(sheets[i + 1]) + "</sheetData></worksheet>");
        }
        String type =
                "<Override PartName=\"/xl/%s.xml\" ContentType=\"application/vnd.openxmlformats-officedocument.spreadsheetml.%s+xml\"/>";
        parts.put(
                "[Content_Types].xml",
                "<Types>" + type.formatted("workbook", "sheet.main") + type.formatted("styles", "styles") + "</Types>");
        parts.put(
                "xl/workbook.xml",
                "<workbook " + MAIN + " xmlns:r=\"" + RELATIONS + "\"><sheets>" + list + "</sheets></workbook>");
        parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
        parts.put("xl/styles.xml", "<styleSheet " + MAIN + """
                ><numFmts><numFmt numFmtId="164" formatCode="0.0&quot; µs&quot;"/></numFmts>
                <cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="14"/><xf numFmtId="9"/><xf numFmtId="4"/></cellXfs></styleSheet>""");
        return zip(parts);
    }

    private static Source zip(Map<String, String> parts) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, String> part : parts.entrySet()) {
                zip.putNextEntry(new ZipEntry(part.getKey()));
                zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
            }
        }
        return new Source("book.xlsx", bytes.toByteArray());
    }

    private static String rows(String text) {
        StringBuilder xml = new StringBuilder();
        List<String> lines = text.lines().toList();
        for (int row = 1; row <= lines.size(); row++) {
            xml.append("<row r=\"" + row + "\"" + (lines.get(row - 1).startsWith("secret") ? " hidden=\"1\">" : ">"));
            String[] cells = lines.get(row - 1).split("\\|");
            for (int column = 0; column < cells.length; column++) {
                String[] parts = cells[column].split("[@>]");
                String start = "<c r=\"" + (char) ('A' + column) + row + "\"";
                if (cells[column].startsWith("=")) {
                    xml.append(start + "><f>" + parts[0].substring(1) + "</f>"
                            + (parts.length > 1 ? "<v>" + parts[1] + "</v>" : "<v/>") + "</c>");
                } else if (parts[0].matches("[0-9.E-]+")) {
                    xml.append(
                            start + " s=\"" + (parts.length > 1 ? parts[1] : "0") + "\"><v>" + parts[0] + "</v></c>");
                } else if (!parts[0].isEmpty()) {
                    xml.append(start + " t=\"inlineStr\"><is><t>" + parts[0] + "</t></is></c>");
                }
            }
            xml.append("</row>");
        }
        return xml.toString();
    }

    @Test
    void readsNumbersAsStoredWithTheUnitsOfTheirFormats() throws Exception {
        ImportResult result = run("", workbook("Tasks", """
                Engine tasks

                |Task|WCET (ms)|Period (ms)
                |a|0.30000000000000004|1000@4
                |b|1.125|=D4/2>500
                |c|2,5|1E2
                |d|40@1|10
                """));
        assertEquals(
                List.of(
                        "task a wcet 0.3 ms period 1000 ms",
                        "task b wcet 1.125 ms period 500 ms",
                        "task c wcet 2.5 ms period 100 ms",
                        "task d wcet 40 us period 10 ms"),
                tasks(result));
    }

    @ParameterizedTest
    @ValueSource(strings = {"45413@2", "0.5@3", "=C2/10"})
    void refusesADateAPercentageAndAFormulaThatWasNeverWorkedOut(String cell) throws IOException {
        assertEquals(
                2,
                assertRefused("is not a number", "", workbook("Tasks", HEADER + "a|" + cell + "|10"))
                        .line());
    }

    @Test
    void findsTheOneSheetWithATableOrAsks() throws Exception {
        ImportResult result = run(
                "",
                workbook(
                        "Notes",
                        "See the next sheet",
                        "Tasks",
                        HEADER + "secret|1|10",
                        "old",
                        HEADER + "z|1|5",
                        "Sheet3",
                        ""));
        assertEquals(List.of("task secret wcet 1 ms period 10 ms"), tasks(result));
        assertWarns(result, "Sheet 'Tasks' is read, and 'Notes', 'old' left out");
        assertWarns(result, "Row 2 is hidden");

        Source two = workbook("Tasks", HEADER + "a|1|10", "Power", "MHz|mW\n100|5");
        assertRefused("'Tasks', 'Power'. Choose one with --sheet", "", two);
        assertRefused("It has 'Tasks', 'Power'", "--sheet Levels", two);
        assertEquals(List.of("level 100 MHz 5 mW"), lines(run("--sheet power", two), "level"));
    }

    @Test
    void refusesWhatIsCutHugeOrAnotherFormat() throws IOException {
        byte[] whole = workbook("Tasks", HEADER + "a|1|10").bytes();
        assertRefused("cut off or damaged", "", new Source("b.xlsx", Arrays.copyOf(whole, whole.length / 2)));
        assertRefused("64 MiB", "", zip(Map.of("xl/workbook.xml", " ".repeat(65 << 20))));
        assertRefused("another format than .xlsx", "", zip(Map.of("content.xml", "<a/>")));
    }

    @Test
    void refusesALongCellOnlyInTheSheetThatItReads() throws Exception {
        String notes = "x".repeat(5_000_000);
        assertEquals(
                2,
                assertRefused("limit of 4,096 characters", "", workbook("Tasks", HEADER + notes + "|1|10"))
                        .line());
        assertEquals(
                List.of("task a wcet 1 ms period 10 ms"),
                tasks(run("", workbook("Notes", notes, "Tasks", HEADER + "a|1|10"))));
        assertEquals(
                2,
                assertRefused("limit of 4,096 characters", "", Imports.fault("long-shared-string.xlsx"))
                        .line());
    }
}
