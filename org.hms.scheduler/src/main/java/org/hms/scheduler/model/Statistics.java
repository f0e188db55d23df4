package org.hms.scheduler.model;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * What a table costs besides energy, over one horizon.
 *
 * @param preemptions how often a job pauses and resumes on the same core
 * @param migrations how often a job goes on on another core
 * @param frequencyChanges summed over all clocks, round the table's end too
 * @param load by cluster name, in the platform's order: the busy share of its cores' time, from 0 to 1
 */
public record Statistics(
        long jobs, long slices, long preemptions, long migrations, long frequencyChanges, Map<String, Double> load) {
    public Statistics {
        load = Collections.unmodifiableMap(new LinkedHashMap<>(load));
    }
}
