package org.hms.dsl.run;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a port recorded. Times are counts of its clock since the table started.
 *
 * @param frequenciesSet false if the processor ran at a frequency of its own, whatever the events say
 * @param end the time up to which nothing is missing
 * @param full whether the buffer filled before the run ended
 * @param totals null in the first format, which has none
 */
public record Trace(
        long countsPerSecond,
        boolean frequenciesSet,
        List<Event> events,
        long end,
        boolean full,
        int endLine,
        @Nullable Totals totals) {
    /** What the port counted in the whole run, also after its buffer had filled. */
    public record Totals(long overruns, long skips, long faults) {}

    /** Each kind has a time, and then those of a core or domain, a task and a value that it needs. */
    public enum Kind {
        RUN(true, true, true),
        STOP(true, true, true),
        DONE(true, true, true),
        OVERRUN(false, true, true),
        ARRIVE(false, true, false),
        FREQUENCY(true, false, true),
        SLEEP(true, false, true),
        WAKE(true, false, false),
        DISCARD(false, true, true),
        SKIP(false, true, true),
        FAULT(false, true, true),
        THROTTLE(true, false, true),
        REQUEST(false, false, true),
        MODE(false, false, true);

        final boolean hasCore;
        final boolean hasTask;
        final boolean hasValue;

        Kind(boolean hasCore, boolean hasTask, boolean hasValue) {
            this.hasCore = hasCore;
            this.hasTask = hasTask;
            this.hasValue = hasValue;
        }

        String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * One line of a trace.
     *
     * @param value a job's number, a frequency in hertz, or a sleep state's or mode's number
     */
    public record Event(int line, Kind kind, long time, int core, int task, long value) {}

    public double seconds(long counts) {
        return (double) counts / countsPerSecond;
    }
}
