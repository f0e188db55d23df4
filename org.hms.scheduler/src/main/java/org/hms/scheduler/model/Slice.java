package org.hms.scheduler.model;

/**
 * One job on one core at one frequency, from tick {@code start} up to tick {@code end}.
 *
 * @param job the job's number within its task, from 0; for a sporadic task, the number of the reserved slot
 */
public record Slice(String cluster, int core, long start, long end, String task, int job, Rational frequency) {
    public long length() {
        return end - start;
    }
}
