package org.hms.dsl.run;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.hms.dsl.diagnostics.Words;

/** Where a run left its model. Of each kind and subject the first is told, and the rest are counted. */
public final class Deviations {
    public static final String OVERRUN = "overrun";
    public static final String SKIPPED = "skipped-job";
    public static final String INCOMPLETE = "incomplete-trace";
    public static final String MISSED_DEADLINE = "missed-deadline";
    public static final String BROKEN_RULE = "broken-rule";
    public static final String OFF_PLAN = "off-plan";
    public static final String LATE = "late";
    public static final String OVER_BUDGET = "over-budget";
    public static final String EARLY_ARRIVAL = "early-arrival";

    private static final List<String> WARNINGS = List.of(LATE, OVER_BUDGET, EARLY_ARRIVAL);

    private final Map<List<String>, Deviation> found = new LinkedHashMap<>();

    /**
     * The first of its kind and subject.
     *
     * @param line of the trace
     * @param time in seconds
     */
    public record Deviation(String code, int line, double time, String cause, String advice, int count) {
        /** A warning says that a figure of the model is too low, though the run came to no harm by it. */
        public boolean isError() {
            return !WARNINGS.contains(code);
        }

        public String message() {
            return Character.toUpperCase(cause.charAt(0)) + cause.substring(1)
                    + (count > 1 ? " (the first of " + Words.count(count) + ")" : "") + ". " + advice;
        }
    }

    Deviations() {}

    void add(String code, String subject, JobRun job, Supplier<String> cause, String advice) {
        found.compute(
                List.of(code, subject),
                (key, first) -> first == null
                        ? new Deviation(code, job.line, job.release.toDouble(), cause.get(), advice, 1)
                        : new Deviation(code, first.line, first.time, first.cause, first.advice, first.count + 1));
    }

    /** One of the run as a whole. */
    void add(String code, int line, double time, String cause, String advice) {
        found.put(List.of(code), new Deviation(code, line, time, cause, advice, 1));
    }

    public boolean hasErrors() {
        return found.values().stream().anyMatch(Deviation::isError);
    }

    /** In the trace's order. */
    public List<Deviation> all() {
        return found.values().stream()
                .sorted(Comparator.comparingInt(Deviation::line))
                .toList();
    }

    public int count(String code) {
        return found.values().stream()
                .filter(deviation -> deviation.code.equals(code))
                .mapToInt(Deviation::count)
                .sum();
    }
}
