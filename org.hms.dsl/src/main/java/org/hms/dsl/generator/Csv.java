package org.hms.dsl.generator;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** The CSV that HMS writes. */
public final class Csv {
    private static final CSVFormat FORMAT =
            CSVFormat.RFC4180.builder().setRecordSeparator('\n').get();
    private static final Pattern LOOKALIKE = Pattern.compile(
            "(?is)[-=+@'.\\s0-9].*|true|false|(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?"
                    + "|sep(t|tember)?|oct(ober)?|nov(ember)?|dec(ember)?)[0-9]{1,4}");

    private Csv() {}

    /** Writes the header, and returns the printer of the rows. It buffers nothing, so it need not be closed. */
    public static CSVPrinter printer(Writer out, List<String> columns) throws IOException {
        CSVPrinter printer = FORMAT.print(out);
        printer.printRecord(columns);
        return printer;
    }

    /** What a spreadsheet would take for a formula, a number, a date or a truth value gets a leading apostrophe. */
    public static String text(String text) {
        return LOOKALIKE.matcher(text).matches() ? "'" + text : text;
    }
}
