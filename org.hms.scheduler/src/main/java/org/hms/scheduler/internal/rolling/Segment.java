package org.hms.scheduler.internal.rolling;

/**
 * Part of a job's work, given to one core for a span of ticks. A job's segments follow one another without a gap.
 *
 * @param work what it must do; for an open one, all that the job's earlier segments leave
 * @param open whether the job goes on in the next stage, so that this segment only takes what time the core has left
 * @param migrates whether the job may have run on another core last
 */
record Segment(Entry job, int core, long from, long to, double work, boolean open, boolean migrates) {}
