package org.hms.importers.input;

import java.util.List;
import java.util.regex.Pattern;

/** Tells formats that are not read, so that they are refused by name and not as bad tables. */
public final class Formats {
    public static final String READ =
            "HMS imports device trees (.dtb), a board's sysfs, task and power tables (CSV, Markdown, .xlsx),"
                    + " rt-app's JSON, SimSo and Amalthea.";

    private static final int SAMPLE = 1 << 16;

    private record Format(String name, String extensions, Pattern content) {
        Format(String name, String extensions, String content) {
            this(name, extensions, Pattern.compile(content));
        }
    }

    private static final List<Format> OTHERS = List.of(
            new Format("an OSEK OIL file", "oil", "(?m)^[ \\t]*(OIL_VERSION\\s*=|(CPU|TASK)\\s+\\w+\\s*\\{)"),
            new Format(
                    "an AADL model",
                    "aadl",
                    "(?mi)^[ \\t]*(package\\s+[\\w:]+\\s+public\\b|(thread|process|system) implementation \\w+\\.\\w+)"),
            new Format(
                    "YAML",
                    "ya?ml",
                    "(?m)^[\\w-]+:[ \\t]*\\R(?:[ \\t]*- [\\w-]+:|[ \\t]+[\\w-]+:(?: \\S|[ \\t]*$))|\\A%YAML"),
            new Format("a PDF document", "pdf", "\\A%PDF-"),
            new Format("a 7z or RAR archive", "7z|rar", "\\ARar!"),
            new Format("TOML", "toml", "(?m)^\\[\\[\\w+]][ \\t]*$"));

    private Formats() {}

    public static void refuseOthers(Source source, String text) throws ImportException {
        String start = text.substring(0, Math.min(text.length(), SAMPLE));
        for (Format format : OTHERS) {
            if (source.fileName().matches("(?i).*\\.(" + format.extensions() + ")")
                    || format.content().matcher(start).find()) {
                throw notRead(source, format.name());
            }
        }
    }

    public static ImportException notRead(Source source, String what) {
        return source.error(1, "This is " + what + ", which is not read. " + READ + " Save the table as CSV or .xlsx.");
    }
}
