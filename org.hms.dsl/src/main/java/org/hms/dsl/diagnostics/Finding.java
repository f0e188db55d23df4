package org.hms.dsl.diagnostics;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import org.eclipse.xtext.diagnostics.Severity;

/**
 * An error or warning at a place in one file.
 *
 * @param message the cause, in whole sentences
 * @param advice the remedy; empty if the message says it all
 */
public record Finding(Severity severity, String code, Region region, String message, String advice, List<Fix> fixes) {
    public Finding {
        fixes = List.copyOf(fixes);
    }

    public static Finding error(String code, Region region, String message, String advice) {
        return new Finding(Severity.ERROR, code, region, message, advice, List.of());
    }

    public static Finding warning(String code, Region region, String message, String advice) {
        return new Finding(Severity.WARNING, code, region, message, advice, List.of());
    }

    public boolean isError() {
        return severity == Severity.ERROR;
    }

    public Finding with(Fix fix) {
        List<Fix> more = new ArrayList<>(fixes);
        more.add(fix);
        return new Finding(severity, code, region, message, advice, more);
    }

    public Finding withOnly(Predicate<Fix> kept) {
        return new Finding(
                severity,
                code,
                region,
                message,
                advice,
                fixes.stream().filter(kept).toList());
    }

    /** If one of the choices is nearly the word in this finding's region, asks after it and offers it as a fix. */
    public Finding suggesting(String word, Collection<String> choices) {
        return Words.closest(word, choices)
                .map(best -> new Finding(
                                severity, code, region, message, "Did you mean " + Words.quote(best) + "?", fixes)
                        .with(Fix.change(region, best)))
                .orElse(this);
    }

    /** The message and the advice, for places that show one text. */
    public String fullMessage() {
        return advice.isEmpty() ? message : message + " " + advice;
    }

    /** The fixes as the data of an Xtext issue, which {@link Fix#decode} reads. */
    public String[] issueData() {
        return Fix.encode(fixes);
    }
}
