package org.hms.scheduler.internal.check;

import java.util.ArrayList;
import java.util.List;

/** Rule 10: no two jobs that use a resource overlap, each counted from its start to its end. */
final class ResourceRule {
    private ResourceRule() {}

    static void check(String resource, List<JobTimes> users, long horizon, Findings findings) {
        List<Stretch> held = new ArrayList<>();
        for (JobTimes jobs : users) {
            for (int job = 0; job < jobs.count(); job++) {
                long start = Math.floorMod(jobs.start(job), horizon);
                held.add(new Stretch(start, start + jobs.end(job) - jobs.start(job), jobs.span(job)));
            }
        }
        Stretch.firstOverlap(held, horizon)
                .ifPresent(
                        pair -> findings.violation("Two jobs hold resource " + resource + " at once: " + pair + "."));
    }
}
