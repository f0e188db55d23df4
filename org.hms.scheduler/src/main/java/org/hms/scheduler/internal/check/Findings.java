package org.hms.scheduler.internal.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Rational;

/** The broken rules and the counts that the checks gather. */
final class Findings {

    /** One fault often breaks a rule in every period, and the first few tell it. */
    private static final int MOST_REPORTED = 20;

    final List<String> violations = new ArrayList<>();
    final Map<String, JobTimes> times = new LinkedHashMap<>();
    final Map<String, Audit.Latency> latencies = new LinkedHashMap<>();
    final Map<String, Audit.Core> pinnedCores = new LinkedHashMap<>();
    final List<Audit.Waiting> waits = new ArrayList<>();

    /** By task, the longest by which interrupts can delay a start. */
    final Map<String, Rational> delays = new HashMap<>();

    long preemptions;
    long migrations;
    long frequencyChanges;

    void violation(String sentence) {
        if (violations.size() < MOST_REPORTED) {
            violations.add(sentence);
        }
    }
}
