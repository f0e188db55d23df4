package org.hms.scheduler.internal.instance;

import org.hms.scheduler.model.Rational;

/**
 * A slice in the making: a job on a cluster, from one tick up to another.
 *
 * @param job the job's index in its {@link Workload} at first, and its number within its task once it is labelled
 */
public record Run(int task, int job, int cluster, long start, long end, Rational frequency) {
    public long length() {
        return end - start;
    }

    public Run during(long from, long to) {
        return new Run(task, job, cluster, from, to, frequency);
    }

    public Run at(Rational other) {
        return new Run(task, job, cluster, start, end, other);
    }

    public Run numbered(int number) {
        return new Run(task, number, cluster, start, end, frequency);
    }
}
