package org.hms.scheduler.internal.check;

import java.util.LongSummaryStatistics;
import java.util.stream.IntStream;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;

/** Rule 11: the delays from release to start, over all of a task's jobs, differ by at most its start jitter, less what interrupts can add. */
final class JitterRule {
    private JitterRule() {}

    /** In seconds. */
    static Rational measure(JobTimes jobs, Rational tick) {
        if (jobs.period.isInteger()) {
            long period = jobs.period.floor().longValueExact();
            LongSummaryStatistics delays = IntStream.range(0, jobs.count())
                    .mapToLong(job -> jobs.start(job) - job * period)
                    .summaryStatistics();
            return tick.times(delays.getMax() - delays.getMin());
        }
        Rational least = Rational.of(jobs.start(0));
        Rational most = least;
        for (int job = 1; job < jobs.count(); job++) {
            Rational delay = Rational.of(jobs.start(job)).minus(jobs.period.times(job));
            least = least.min(delay);
            most = most.max(delay);
        }
        return most.minus(least).times(tick);
    }

    static void check(JobTimes jobs, Rational tick, Rational limit, Findings findings) {
        Rational jitter = measure(jobs, tick).plus(findings.delays.getOrDefault(jobs.task.name(), Rational.ZERO));
        if (jitter.isMoreThan(limit)) {
            findings.violation("Task " + jobs.task.name() + " has a start jitter of " + Quantities.time(jitter)
                    + ", over its limit of " + Quantities.time(limit) + ".");
        }
    }
}
