package org.hms.dsl.run;

import java.util.ArrayList;
import java.util.List;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Task;

/** What became of one job. Times are counts of the trace's clock, but for the release, which is in seconds. */
public final class JobRun {
    static final long NEVER = Long.MAX_VALUE;

    final Task task;
    final long number;
    final Rational release;
    final List<Stretch> stretches = new ArrayList<>();

    long doneAt = NEVER;
    long overranAt = NEVER;
    boolean discarded;
    boolean skipped;

    /** The share of the task's budget that it used, at the frequencies of the trace. */
    double used;

    /** The line of the trace that last spoke of it. */
    int line = 1;

    /** A time for which the job ran on one core. */
    public record Stretch(int core, long start, long end) {}

    JobRun(Task task, long number, Rational release) {
        this.task = task;
        this.number = number;
        this.release = release;
    }

    public long number() {
        return number;
    }

    public List<Stretch> stretches() {
        return List.copyOf(stretches);
    }

    public boolean overran() {
        return overranAt != NEVER;
    }

    public boolean isDone() {
        return doneAt != NEVER;
    }

    long start() {
        return stretches.isEmpty() ? NEVER : stretches.get(0).start();
    }

    /** When it returned, or last ran before it was discarded. */
    long end() {
        return isDone() || !discarded || stretches.isEmpty()
                ? doneAt
                : stretches.get(stretches.size() - 1).end();
    }

    @Override
    public String toString() {
        return "job " + number + " of " + task.name();
    }
}
