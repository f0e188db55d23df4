package org.hms.scheduler.internal.check;

/** Rule 7: a job starts no earlier than the end of the latest job of the other task that is released no later. */
final class PrecedenceRule {
    private PrecedenceRule() {}

    static void check(JobTimes later, JobTimes earlier, Findings findings) {
        // A task's jobs run in order, so of those that await the same job the first is enough.
        for (int job = 0; job < later.count(); job = earlier.nextAwaiting(later, job)) {
            long awaited = earlier.awaitedBy(later, job);
            if (earlier.end(awaited) > later.start(job)) {
                findings.violation("Job " + job + " of " + later.task.name() + " starts at tick " + later.start(job)
                        + ", but it comes after job " + Math.floorMod(awaited, earlier.count()) + " of "
                        + earlier.task.name() + ", which ends at tick " + earlier.end(awaited) + ".");
                return;
            }
        }
    }
}
