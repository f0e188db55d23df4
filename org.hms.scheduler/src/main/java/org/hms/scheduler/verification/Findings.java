package org.hms.scheduler.verification;

import java.util.ArrayList;
import java.util.List;

/** The broken rules and the counts that the checks gather. */
final class Findings {
    private static final int MOST_REPORTED = 20;

    final List<String> violations = new ArrayList<>();
    long preemptions;
    long migrations;
    long frequencyChanges;

    void violation(String sentence) {
        if (violations.size() < MOST_REPORTED) {
            violations.add(sentence);
        }
    }
}
