package org.hms.scheduler.internal.check;

/** Rule 8: a nonpreemptive job's slices are on one core with no gap between them. */
final class NonpreemptionRule {
    private NonpreemptionRule() {}

    static void check(JobTimes jobs, Findings findings) {
        if (jobs.interrupted >= 0) {
            findings.violation("Job " + jobs.interrupted + " of " + jobs.task.name()
                    + " is nonpreemptive, but it pauses or changes core.");
        }
    }
}
