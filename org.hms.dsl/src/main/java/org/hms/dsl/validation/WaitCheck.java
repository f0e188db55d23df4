package org.hms.dsl.validation;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.hms.dsl.diagnostics.Codes;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Findings;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.lowering.Lowering;
import org.hms.dsl.resolved.Entry;
import org.hms.dsl.syntax.Keyword;

/** A wait joins jobs one to one, and a device serves one wait for each job. */
final class WaitCheck {
    private WaitCheck() {}

    static void check(List<Entry> tasks, Findings findings) {
        Map<List<String>, Entry> holders = new HashMap<>();
        for (Entry task : tasks) {
            for (Entry after : task.all(Keyword.AFTER)) {
                Entry awaited = after.target().orElse(null);
                if (after.values().isEmpty()
                        || awaited == null
                        || task.isGarbled()
                        || !isTimed(task)
                        || !isTimed(awaited)) {
                    continue;
                }
                String name = Words.clip(awaited.name());
                if (!Lowering.period(task).equals(Lowering.period(awaited))) {
                    findings.add(Finding.error(
                            Codes.BAD_WAIT,
                            after.origin().whole(),
                            task.subject() + " waits for " + name + ", which has another period.",
                            "A wait joins two tasks of one period, or two single jobs."));
                }
                if (after.references().size() > 1) {
                    String device = after.references().get(1).name();
                    Entry other = holders.putIfAbsent(List.of(awaited.name(), device), task);
                    if (other != null && other != task) {
                        findings.add(Finding.error(
                                Codes.BAD_WAIT,
                                after.origin().whole(),
                                task.subject() + " and " + Words.clip(other.name()) + " both wait for "
                                        + Words.clip(device) + " after " + name + ".",
                                "One job holds a device once. Keep 'for' on the longer wait alone."));
                    }
                }
            }
        }
    }

    /** Any other has an error of its own. */
    private static boolean isTimed(Entry task) {
        return task.keyword() == Keyword.JOB
                || (task.keyword() == Keyword.TASK && Lowering.period(task).signum() > 0);
    }
}
