package org.hms.cli.console;

import java.util.List;
import org.hms.dsl.diagnostics.Diagnostic;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Words;

/** Prints diagnostics to standard error, each with its line of the model underlined. */
public final class DiagnosticPrinter {
    private static final int MOST_PRINTED = 100;
    private static final int WIDEST = 140;
    private static final int LEAD = 40;

    private final Terminal terminal;
    private final int[] printed = new int[2];
    private boolean sawErrors;

    public DiagnosticPrinter(Terminal terminal) {
        this.terminal = terminal;
    }

    /** Errors and warnings are capped apart, so that no heap of warnings hides an error. */
    public void print(List<Diagnostic> diagnostics) {
        int left = 0;
        for (Diagnostic diagnostic : diagnostics) {
            boolean error = diagnostic.finding().isError();
            sawErrors |= error;
            if (printed[error ? 1 : 0]++ < MOST_PRINTED) {
                print(diagnostic);
            } else {
                left++;
            }
        }
        if (left > 0) {
            terminal.err().println("... and " + Words.count(left) + " more.");
        }
    }

    public boolean sawErrors() {
        return sawErrors;
    }

    /** The exit status for what was printed. */
    public int status() {
        return sawErrors ? Status.BAD_INPUT : Status.OK;
    }

    private void print(Diagnostic diagnostic) {
        Finding finding = diagnostic.finding();
        terminal.problem(diagnostic.place(), finding.isError(), finding.message(), finding.code());
        String line = diagnostic.lines().text(diagnostic.line());
        if (!line.isBlank()) {
            excerpt(diagnostic, line);
        }
        if (!finding.advice().isEmpty()) {
            terminal.err().println("   " + finding.advice());
        }
    }

    private void excerpt(Diagnostic diagnostic, String line) {
        int start = Math.min(diagnostic.column() - 1, line.length());
        int from = line.length() > WIDEST ? Math.max(0, start - LEAD) : 0;
        int to = Math.min(line.length(), from + WIDEST);
        int end = Math.min(to, start + diagnostic.finding().region().length());
        String before = (from > 0 ? "..." : "") + visible(line.substring(from, start));
        String marked = visible(line.substring(start, end));
        String after = visible(line.substring(end, to)) + (to < line.length() ? "..." : "");
        String number = Integer.toString(diagnostic.line());
        String margin = " ".repeat(Math.max(3, 5 - number.length()));
        Style style = terminal.errStyle();
        terminal.err().println(style.faint(margin + number + " | ") + before + marked + after);
        terminal.err()
                .println(style.faint(margin + " ".repeat(number.length()) + " | ")
                        + " ".repeat(width(before))
                        + style.severity(diagnostic.finding().isError(), "^".repeat(Math.max(1, width(marked)))));
    }

    private static String visible(String text) {
        StringBuilder shown = new StringBuilder();
        text.replace("\t", "    ")
                .codePoints()
                .forEach(point -> shown.appendCodePoint(Words.isInvisible(point) ? '?' : point));
        return shown.toString();
    }

    private static int width(String text) {
        return (int) text.codePoints()
                .filter(point -> Character.getType(point) != Character.NON_SPACING_MARK)
                .count();
    }
}
