package org.hms.dsl.generator;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/** The CSV that HMS writes. */
public final class Csv {
    private static final CSVFormat FORMAT =
            CSVFormat.RFC4180.builder().setRecordSeparator('\n').get();
    private static final Pattern LOOKALIKE = Pattern.compile(
            "(?is)[-=+@'.\\s0-9].*|true|false|(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?"
                    + "|sep(t|tember)?|oct(ober)?|nov(ember)?|dec(ember)?)[0-9]{1,4}");

    private final Writer out;
    private final StringBuilder row = new StringBuilder();

    /** Writes the header. */
    public Csv(Writer out, List<String> columns) throws IOException {
        this.out = out;
        printRecord(columns.toArray());
    }

    /** A null is an empty field. */
    public void printRecord(@Nullable Object... fields) throws IOException {
        row.setLength(0);
        FORMAT.printRecord(row, fields);
        out.append(row);
    }

    /** What a spreadsheet would take for a formula, a number, a date or a truth value gets a leading apostrophe. */
    public static String text(String text) {
        return LOOKALIKE.matcher(text).matches() ? "'" + text : text;
    }
}
