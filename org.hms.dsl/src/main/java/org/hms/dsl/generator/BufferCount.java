package org.hms.dsl.generator;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.hms.dsl.run.Plan;
import org.hms.scheduler.model.ChangePoints;
import org.hms.scheduler.model.Channel;
import org.hms.scheduler.model.Rational;
import org.jspecify.annotations.Nullable;

/**
 * How many buffers a channel needs while jobs keep to their tables. No value appears during a writer's job, so the most are
 * needed as one starts: its own, and one for each value that {@code hms_channels.c} keeps then. A job that writes nothing only
 * makes two of those values the same.
 */
final class BufferCount {
    private static final long MOST_JOBS_TO_VISIT = 200_000;

    private final boolean logical;
    private final List<Mode> modes = new ArrayList<>();

    /** @param entries the changes to this mode */
    private record Mode(long horizon, @Nullable JobTimes writer, List<Reader> readers, List<ChangePoints> entries) {}

    private record Reader(JobTimes jobs, Rational longestWait) {}

    /** A writer's jobs up to the last that may have written. */
    private record Written(JobTimes jobs, long last) {}

    private BufferCount(boolean logical) {
        this.logical = logical;
    }

    /** A task is the same code in every mode, so it uses the channel even in one that does not declare it. */
    static long of(Channel channel, List<String> readers, List<Plan> plans, List<ChangePoints> changes) {
        BufferCount count = new BufferCount(channel.logical());
        for (Plan plan : plans) {
            count.modes.add(new Mode(
                    plan.horizonTicks(),
                    plan.task(channel.writer())
                            .map(task -> new JobTimes(plan, task))
                            .orElse(null),
                    readers.stream()
                            .flatMap(name -> plan.task(name).stream())
                            .map(task -> new JobTimes(plan, task))
                            .map(jobs -> new Reader(jobs, jobs.longestWait()))
                            .toList(),
                    changes.stream()
                            .filter(change -> change.to().equals(plan.system().name()))
                            .toList()));
        }
        return count.modes.stream().mapToLong(count::mostIn).max().orElseThrow();
    }

    /** No job is under way at a change point, so only a logical channel carries more than its latest value over one. */
    private long mostIn(Mode mode) {
        JobTimes writer = mode.writer;
        if (writer == null) {
            return 1;
        }
        BigInteger passes = logical ? cycle().over(mode.horizon).numerator() : BigInteger.ONE;
        BigInteger jobs = passes.multiply(BigInteger.valueOf(writer.perPass()));
        if (jobs.compareTo(BigInteger.valueOf(Math.max(MOST_JOBS_TO_VISIT, writer.perPass()))) > 0) {
            return forAnyPhases();
        }
        return 1
                + LongStream.range(0, jobs.longValueExact())
                        .map(job -> logical ? logicalValues(mode, writer, job) : plainValues(mode, writer, job))
                        .max()
                        .orElseThrow();
    }

    private Rational cycle() {
        return modes.stream()
                .flatMap(mode -> Stream.concat(
                        Stream.of(mode.horizon), mode.entries.stream().map(ChangePoints::cycleTicks)))
                .map(ticks -> Rational.of(ticks))
                .reduce(Rational.ONE, Rational::lcm);
    }

    /** Each value that can be due after the release of a reader's job that has not ended, the one before, and the writer's. */
    private long forAnyPhases() {
        Rational longest = modes.stream()
                .flatMap(mode -> mode.readers.stream())
                .map(reader -> reader.jobs.deadline)
                .reduce(Rational.ZERO, Rational::max);
        return 2
                + modes.stream()
                        .flatMap(mode -> Stream.ofNullable(mode.writer))
                        .mapToLong(writer -> longest.plus(writer.deadline)
                                .over(writer.period)
                                .ceil()
                                .longValueExact())
                        .sum();
    }

    /** The latest, and those of the readers that are under way. */
    private static long plainValues(Mode mode, JobTimes writer, long job) {
        Rational now = writer.start(job);
        Set<Long> values = new HashSet<>(Set.of(job - 1));
        for (Reader reader : mode.readers) {
            long reading = reader.jobs.lastStartedBefore(now);
            if (reader.jobs.end(reading).isMoreThan(now)) {
                values.add(writer.lastEndedBy(reader.jobs.start(reading)));
            }
        }
        return values.size();
    }

    /** Also those of the readers' jobs that may yet start, in any mode. A value is known by its deadline. */
    private long logicalValues(Mode mode, JobTimes writer, long job) {
        Rational now = writer.start(job);
        Optional<Rational> entered =
                mode.entries.stream().map(change -> lastPoint(change, now)).reduce(Rational::max);
        List<Written> written = new ArrayList<>(List.of(new Written(writer, job - 1)));
        for (Mode other : modes) {
            if (other != mode && other.writer != null && entered.isPresent()) {
                written.add(new Written(other.writer, other.writer.lastEndedBy(entered.get())));
            }
        }
        Set<Rational> values = new HashSet<>();
        values.add(written.stream()
                .map(each -> each.jobs.due(each.last))
                .reduce(Rational::max)
                .orElseThrow());
        for (Mode other : modes) {
            for (Reader reader : other.readers) {
                JobTimes jobs = reader.jobs;
                long first = jobs.firstReleasedFrom(now.minus(reader.longestWait));
                if (other == mode) {
                    long started = jobs.lastStartedBefore(now);
                    if (jobs.end(started).isMoreThan(now)) {
                        values.add(valueAt(written, jobs.release(started)));
                    }
                    first = entered.filter(jobs.start(started)::isLessThan).isPresent() ? first : started + 1;
                }
                addValues(written, jobs, first, values);
            }
        }
        return values.size();
    }

    /** Those that a reader's jobs get, from one of them on. */
    private static void addValues(List<Written> written, JobTimes reader, long first, Set<Rational> values) {
        Optional<Rational> release = Optional.of(reader.release(first));
        while (release.isPresent()) {
            Rational time = release.get();
            values.add(valueAt(written, time));
            release = written.stream()
                    .filter(each -> each.jobs.lastDueBy(time) < each.last)
                    .map(each -> each.jobs.due(each.jobs.lastDueBy(time) + 1))
                    .reduce(Rational::min)
                    .map(next -> reader.release(reader.firstReleasedFrom(next)));
        }
    }

    private static Rational valueAt(List<Written> written, Rational release) {
        return written.stream()
                .map(each -> each.jobs.due(Math.min(each.last, each.jobs.lastDueBy(release))))
                .reduce(Rational::max)
                .orElseThrow();
    }

    private static Rational lastPoint(ChangePoints change, Rational now) {
        BigInteger position = now.floor().mod(BigInteger.valueOf(change.cycleTicks()));
        int found = Collections.binarySearch(change.points(), position.longValueExact());
        int index = found >= 0 ? found : -found - 2;
        long point = index >= 0
                ? change.points().get(index)
                : change.points().get(change.points().size() - 1) - change.cycleTicks();
        return now.minus(Rational.of(position)).plus(Rational.of(point));
    }
}
