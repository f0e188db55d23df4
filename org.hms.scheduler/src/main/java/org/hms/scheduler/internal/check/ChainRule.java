package org.hms.scheduler.internal.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;

/**
 * Rule 12: a chain's maximum reaction time and maximum reduced data age, as Günzel and others define them. Jobs read at
 * their start and write at their end, and a read sees a write of the same instant.
 */
final class ChainRule {
    private ChainRule() {}

    static Audit.Latency measure(String name, List<JobTimes> chain) {
        List<Audit.JobSpan> reaction = List.of();
        for (int job = 0; job < chain.get(0).count(); job++) {
            List<Audit.JobSpan> path =
                    new ArrayList<>(List.of(chain.get(0).span(job), chain.get(0).span(job + 1)));
            for (JobTimes task : chain.subList(1, chain.size())) {
                path.add(task.span(
                        task.firstStartingFrom(path.get(path.size() - 1).end())));
            }
            reaction = length(path) > length(reaction) ? path : reaction;
        }
        List<Audit.JobSpan> age = List.of();
        JobTimes last = chain.get(chain.size() - 1);
        for (int job = 0; job < last.count(); job++) {
            List<Audit.JobSpan> path = new ArrayList<>(List.of(last.span(job)));
            for (int index = chain.size() - 2; index >= 0; index--) {
                path.add(
                        0,
                        chain.get(index)
                                .span(chain.get(index).lastEndedBy(path.get(0).start())));
            }
            age = length(path) > length(age) ? path : age;
        }
        return new Audit.Latency(name, length(reaction), length(age), List.copyOf(reaction), List.copyOf(age));
    }

    private static long length(List<Audit.JobSpan> path) {
        return path.isEmpty()
                ? 0
                : path.get(path.size() - 1).end() - path.get(0).start();
    }

    static void check(Rule bound, Audit.Latency latency, Rational tick, Findings findings) {
        Rational limit = Objects.requireNonNull(bound.limit());
        Rational found = tick.times(bound.keyword().equals(Rule.AGE) ? latency.ageTicks() : latency.reactionTicks());
        if (found.isMoreThan(limit)) {
            findings.violation("The " + bound.keyword() + " of chain " + bound.owner() + " is " + Quantities.time(found)
                    + ", over its bound of " + Quantities.time(limit) + ".");
        }
    }
}
