package org.hms.scheduler.internal.check;

import java.util.Arrays;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Specification;
import org.hms.scheduler.model.Task;

/**
 * When each job of one task starts and ends, in ticks, over all passes of the table. Jobs are numbered by any integer.
 * The task's offset is taken less the whole passes before it, which changes no rule.
 */
final class JobTimes {
    final Task task;

    /** The first release and the distance between releases, in ticks. A single job recurs once in each pass. */
    final Rational offset;

    final Rational period;
    final long[] starts;
    final long[] ends;

    /** The first job that pauses or changes core, or -1. */
    int interrupted = -1;

    private final long horizon;
    private final int count;

    /** Takes how many slices the task has. No more jobs than that have times, however many the model asks for. */
    JobTimes(Specification system, Task task, int slices) {
        this.task = task;
        boolean single = task.kind() == Task.Kind.SINGLE;
        horizon = system.horizonTicks();
        Rational ticks = task.offset().over(system.tick());
        offset = ticks.minus(Rational.of(ticks.over(horizon).floor()).times(horizon));
        period = single ? Rational.of(horizon) : task.period().over(system.tick());
        count = system.jobs(task);
        starts = new long[Math.min(count, slices)];
        ends = new long[starts.length];
    }

    int count() {
        return count;
    }

    Rational release(long job) {
        return offset.plus(period.times(job));
    }

    /** The job of this task that a job of another comes after. */
    long awaitedBy(JobTimes other, int job) {
        return task.kind() == Task.Kind.SINGLE && other.task.kind() == Task.Kind.SINGLE
                ? 0
                : other.release(job).minus(offset).over(period).floor().longValueExact();
    }

    /** The other task's next job that comes after a later job of this one, or else its count. */
    int nextAwaiting(JobTimes other, int job) {
        if (other.task.kind() == Task.Kind.SINGLE || !other.period.isLessThan(period)) {
            return job + 1;
        }
        return release(awaitedBy(other, job) + 1)
                .minus(other.offset)
                .over(other.period)
                .min(Rational.of(other.count))
                .ceil()
                .intValueExact();
    }

    long start(long job) {
        return starts[Math.floorMod(job, count())] + Math.floorDiv(job, count()) * horizon;
    }

    long end(long job) {
        return ends[Math.floorMod(job, count())] + Math.floorDiv(job, count()) * horizon;
    }

    long firstStartingFrom(long moment) {
        long passes = Math.floorDiv(moment - starts[0], horizon);
        int found = Arrays.binarySearch(starts, moment - passes * horizon);
        return passes * count() + (found >= 0 ? found : -found - 1);
    }

    long lastEndedBy(long moment) {
        long passes = Math.floorDiv(moment - ends[0], horizon);
        int found = Arrays.binarySearch(ends, moment - passes * horizon);
        return passes * count() + (found >= 0 ? found : -found - 2);
    }

    Audit.JobSpan span(long job) {
        return new Audit.JobSpan(task.name(), Math.floorMod(job, count()), start(job), end(job));
    }
}
