package org.hms.scheduler.internal.check;

import java.util.List;

/** Rule 2, but for the order of jobs: a core runs one slice at a time, and a task runs on one core at a time. */
final class OverlapRule {
    private OverlapRule() {}

    static void checkCore(List<Placed> slices, Findings findings) {
        check(slices, "Two slices share a core: ", findings);
    }

    static void checkTask(List<Placed> slices, Findings findings) {
        check(slices, "A task runs on two cores at once: ", findings);
    }

    private static void check(List<Placed> byStart, String rule, Findings findings) {
        for (int index = 1; index < byStart.size(); index++) {
            if (byStart.get(index - 1).slice.end() > byStart.get(index).slice.start()) {
                findings.violation(rule + byStart.get(index - 1) + ", and " + byStart.get(index) + ".");
            }
        }
    }
}
