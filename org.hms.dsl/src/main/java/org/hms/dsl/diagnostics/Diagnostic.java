package org.hms.dsl.diagnostics;

/** A finding with the file that it is about, under the name that the user gave that file. */
public record Diagnostic(String file, Lines lines, Finding finding) {
    public int line() {
        return lines.line(finding.region().offset());
    }

    public int column() {
        return lines.column(finding.region().offset());
    }

    /** "error" or "warning". */
    public String severity() {
        return finding.isError() ? "error" : "warning";
    }

    /** "file:line:column". */
    public String place() {
        return file + ":" + line() + ":" + column();
    }

    @Override
    public String toString() {
        return place() + ": " + severity() + ": " + finding.fullMessage() + " [" + finding.code() + "]";
    }
}
