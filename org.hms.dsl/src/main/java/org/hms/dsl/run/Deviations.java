package org.hms.dsl.run;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.hms.dsl.diagnostics.Words;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;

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

    /** A run passes only if all of it was seen, and if the port found no fault either. */
    void checkWhole(Trace trace, List<JobRun> faults) {
        Trace.Totals totals = trace.totals();
        boolean faulty = totals != null && (totals.overruns() > 0 || totals.skips() > 0 || totals.faults() > 0);
        String counted = totals == null
                ? ""
                : Words.count(totals.overruns(), "overrun") + ", " + Words.count(totals.skips(), "skipped job")
                        + " and " + Words.count(totals.faults(), "other fault");
        if (trace.full()) {
            add(
                    INCOMPLETE,
                    trace.endLine(),
                    trace.seconds(trace.end()),
                    "the trace's buffer filled at " + Quantities.time(Rational.of(trace.end(), trace.countsPerSecond()))
                            + ", so the rest of the run is unchecked"
                            + (totals == null ? "" : ". In the whole run, the port counted " + counted),
                    "Raise HMS_TRACE_EVENTS, or record fewer passes.");
        } else if (faulty && !hasErrors()) {
            add(
                    BROKEN_RULE,
                    faults.isEmpty() ? trace.endLine() : faults.get(0).line,
                    faults.isEmpty() ? 0 : faults.get(0).release.toDouble(),
                    "the port counted " + counted,
                    "Look for sporadic jobs that arrive much closer than their gap, since it cannot time all of those.");
        }
    }

    /** Takes in those of a later part of the same run. */
    void addAll(Deviations later) {
        later.found.forEach((key, next) -> found.merge(
                key,
                next,
                (first, more) -> new Deviation(
                        first.code, first.line, first.time, first.cause, first.advice, first.count + more.count)));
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
