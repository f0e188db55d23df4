package org.hms.dsl.ide;

import static java.util.Map.entry;

import java.util.Map;

/** What each keyword means, for hovers and completion. */
final class Glossary {
    private static final Map<String, String> MEANINGS = Map.ofEntries(
            entry("platform", "A chip: one or more clusters of cores."),
            entry("cluster", "Identical cores, with either levels or a range of frequencies."),
            entry("cores", "How many cores the cluster has."),
            entry("idle", "The power of one core that runs nothing. 0 if left out."),
            entry("performance", "Work per cycle, relative to the other clusters. 1 if left out."),
            entry(
                    "clock",
                    "With 'clock shared', all cores of the cluster run at one frequency. Otherwise each has its own."),
            entry("shared", "All cores of the cluster run at one frequency."),
            entry("switch", "The time that a frequency change takes. 0 if left out."),
            entry(
                    "level",
                    "An operating point: a frequency, one busy core's power at it and, if you like, its voltage."),
            entry("range", "Any frequency between two ends, with a curve for the power. It stands in place of levels."),
            entry("to", "The highest frequency of a range follows."),
            entry("power", "One busy core's power as a function of its speed."),
            entry("speed", "Frequency times performance, over the platform's largest such product."),
            entry("system", "Tasks on a platform. Each system gets a schedule table."),
            entry("on", "The system's platform follows, or one of that platform's clusters."),
            entry("tick", "The table's time grain: every slice starts and ends on a whole tick. 1 ns if left out."),
            entry("dispatch", "The time lost whenever a core starts or resumes a job. 0 if left out."),
            entry("migration", "The further time lost when a job last ran on another core. 0 if left out."),
            entry("task", "A periodic task. Job k is released at offset + k × period."),
            entry("job", "A single job, with an arrival and a deadline."),
            entry(
                    "sporadic",
                    "A task whose jobs arrive at any time, but at least a gap apart. The table reserves slots for it."),
            entry("wcet", "The worst-case execution time at speed 1: on the fastest core, at its top frequency."),
            entry("cycles", "The worst-case number of cycles on a core of performance 1, in place of wcet."),
            entry("period", "The time from one release to the next."),
            entry("rate", "Releases per second, in place of period. The period is exactly 1 / rate."),
            entry("gap", "The least time between two arrivals of a sporadic task."),
            entry(
                    "deadline",
                    "The time from a job's release until it must be done. It defaults to the period and may exceed it."),
            entry("offset", "When the first job is released. 0 if left out."),
            entry("arrival", "When the single job is released."),
            entry(
                    "takes",
                    "The execution time on one cluster at its top frequency, in place of what its speed would give."),
            entry("only", "With 'only on', the task runs on that cluster alone."));

    private Glossary() {}

    /** The empty text for a word that is no keyword. */
    static String meaning(String keyword) {
        return MEANINGS.getOrDefault(keyword, "");
    }
}
