package org.hms.dsl.generator;

import java.util.ArrayList;
import java.util.List;
import org.hms.dsl.run.Plan;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Slice;
import org.hms.scheduler.model.Task;

/** The times of a periodic task's jobs by a table, in ticks. Jobs run on without end, backwards too; job 0 is released in the first pass. */
final class JobTimes {
    final Rational period;
    final Rational deadline;
    private final Rational phase;
    private final List<Rational> waits = new ArrayList<>();
    private final List<Rational> responses = new ArrayList<>();

    JobTimes(Plan plan, Task task) {
        Rational tick = plan.system().tick();
        Rational horizon = Rational.of(plan.horizonTicks());
        Rational offset = task.offset().over(tick);
        period = task.period().over(tick);
        deadline = task.deadline().over(tick);
        phase = offset.minus(horizon.times(Rational.of(offset.over(horizon).floor())));
        for (int number = 0; number < plan.jobsPerPass(task); number++) {
            Plan.Job job = plan.job(task, number);
            Slice last = job.slices().get(job.slices().size() - 1);
            long span = Math.floorMod(last.start() - job.slices().get(0).start(), plan.horizonTicks()) + last.length();
            Rational wait = Rational.of(job.start()).minus(job.release().over(tick));
            waits.add(wait);
            responses.add(wait.plus(Rational.of(span)));
        }
    }

    int perPass() {
        return waits.size();
    }

    /** From a release to its job's start, rounded up. */
    Rational longestWait() {
        return Rational.of(waits.stream().reduce(Rational.ZERO, Rational::max).ceil());
    }

    Rational release(long job) {
        return phase.plus(period.times(job));
    }

    Rational start(long job) {
        return release(job).plus(waits.get(Math.floorMod(job, perPass())));
    }

    Rational end(long job) {
        return release(job).plus(responses.get(Math.floorMod(job, perPass())));
    }

    Rational due(long job) {
        return release(job).plus(deadline);
    }

    long firstReleasedFrom(Rational time) {
        return time.minus(phase).over(period).ceil().longValueExact();
    }

    long lastStartedBefore(Rational time) {
        long job = firstReleasedFrom(time) - 1;
        while (!start(job).isLessThan(time)) {
            job--;
        }
        return job;
    }

    long lastEndedBy(Rational time) {
        long job = lastStartedBefore(time);
        return end(job).isMoreThan(time) ? job - 1 : job;
    }

    long lastDueBy(Rational time) {
        return time.minus(deadline).minus(phase).over(period).floor().longValueExact();
    }
}
