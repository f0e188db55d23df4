package org.hms.dsl.generator;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.Writer;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.hms.dsl.table.Stamp;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Problem;
import org.hms.scheduler.model.Specification;

/** Sets part of a time limit aside for the outputs that were asked for. The search allows for the default ones itself. */
public final class OutputTime {
    /** What a job's rows take in one further output, on a slow machine. */
    private static final Duration PER_JOB = Duration.ofNanos(4000);

    /** So that a small program is never refused for the time that Java takes to warm up. */
    private static final Duration LEAST_PATIENCE = Duration.ofSeconds(2);

    private OutputTime() {}

    /**
     * The linear program grows faster than the table, but needs no table, so it is timed by making it once.
     *
     * @throws OutputRefusedException if that takes over a third of the limit
     */
    public static Duration leftForSearch(
            Duration limit, Set<Output> outputs, Specification specification, Monitor monitor) throws IOException {
        Duration aside = Duration.ZERO;
        if (outputs.contains(Output.MPS)) {
            Stopwatch watch = new Stopwatch(Collections.max(List.of(limit.dividedBy(3), LEAST_PATIENCE)), monitor);
            MpsProgram.write(specification, Stamp.of(specification), new BufferedWriter(watch));
            aside = watch.elapsed().multipliedBy(2);
        }
        long jobs = specification
                .jobCount()
                .min(BigInteger.valueOf(Scheduler.MAX_JOBS))
                .longValue();
        int further =
                (outputs.contains(Output.TRACE) ? 1 : 0) + (outputs.stream().anyMatch(Output::isFirmware) ? 1 : 0);
        return Collections.max(
                List.of(limit.minus(aside).minus(PER_JOB.multipliedBy(jobs * further)), limit.dividedBy(3)));
    }

    /** Drops what is written, and stops the writer when its time is up. */
    private static final class Stopwatch extends Writer {
        private final long start = System.nanoTime();
        private final Duration patience;
        private final Monitor monitor;

        Stopwatch(Duration patience, Monitor monitor) {
            this.patience = patience;
            this.monitor = monitor;
        }

        Duration elapsed() {
            return Duration.ofNanos(System.nanoTime() - start);
        }

        @Override
        public void write(char[] text, int offset, int length) throws IOException {
            monitor.check();
            if (elapsed().compareTo(patience) > 0) {
                throw new OutputRefusedException(Problem.of(
                        Problem.TOO_LARGE,
                        "The linear program is too large to be written within the time limit.",
                        "Raise --time-limit, or leave mps out of --emit."));
            }
        }

        @Override
        public void flush() {}

        @Override
        public void close() {}
    }
}
