package org.hms.scheduler.internal.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.hms.scheduler.model.Audit;
import org.hms.scheduler.model.Quantities;
import org.hms.scheduler.model.Rational;
import org.hms.scheduler.model.Rule;
import org.hms.scheduler.model.Specification;

/**
 * Rule 12: a chain's maximum reaction time and maximum reduced data age, as Günzel and others define them. Jobs read at
 * their start and write at their end, and a read sees a write of the same instant. Over a logical channel, a job reads the latest that is due by
 * its release.
 */
final class ChainRule {
    private ChainRule() {}

    static Audit.Latency measure(Specification system, String name, List<JobTimes> chain) {
        List<Audit.JobSpan> reaction = List.of();
        for (int job = 0; job < chain.get(0).count(); job++) {
            List<Audit.JobSpan> path =
                    new ArrayList<>(List.of(chain.get(0).span(job), chain.get(0).span(job + 1)));
            long number = job + 1L;
            for (int index = 1; index < chain.size(); index++) {
                JobTimes writer = chain.get(index - 1);
                JobTimes reader = chain.get(index);
                number = system.isLogical(writer.task.name(), reader.task.name())
                        ? writer.release(number)
                                .plus(writer.task.deadline().over(system.tick()))
                                .minus(reader.offset)
                                .over(reader.period)
                                .ceil()
                                .longValueExact()
                        : reader.firstStartingFrom(writer.end(number));
                path.add(reader.span(number));
            }
            reaction = length(path) > length(reaction) ? path : reaction;
        }
        List<Audit.JobSpan> age = List.of();
        JobTimes last = chain.get(chain.size() - 1);
        for (int job = 0; job < last.count(); job++) {
            List<Audit.JobSpan> path = new ArrayList<>(List.of(last.span(job)));
            long number = job;
            for (int index = chain.size() - 2; index >= 0; index--) {
                JobTimes writer = chain.get(index);
                JobTimes reader = chain.get(index + 1);
                number = system.isLogical(writer.task.name(), reader.task.name())
                        ? reader.release(number)
                                .minus(writer.task.deadline().over(system.tick()))
                                .minus(writer.offset)
                                .over(writer.period)
                                .floor()
                                .longValueExact()
                        : writer.lastEndedBy(reader.start(number));
                path.add(0, writer.span(number));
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
