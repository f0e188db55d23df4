package org.hms.scheduler.workload;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.hms.scheduler.model.Monitor;
import org.jspecify.annotations.Nullable;

/** A monitor with a time limit. The limit only ends searches for something better; cancelling ends everything. */
public final class Budget implements Monitor {
    private static final Duration LONGEST = Duration.ofDays(3650);

    private final Monitor monitor;
    private final long started = System.nanoTime();
    private final @Nullable Duration limit;

    public Budget(Monitor monitor, @Nullable Duration limit) {
        this.monitor = monitor;
        this.limit = limit == null || limit.compareTo(LONGEST) > 0 ? null : limit;
    }

    /** What is left of the limit, if there is one. */
    public Optional<Duration> left() {
        return Optional.ofNullable(limit).map(whole -> whole.minusNanos(System.nanoTime() - started));
    }

    public boolean isSpent() {
        return limit != null && System.nanoTime() - started >= limit.toNanos();
    }

    /** Runs a step that is given up, with an empty result, once the time limit has passed. */
    public <T> Optional<T> attempt(Function<Monitor, T> step) {
        try {
            return isSpent() ? Optional.empty() : Optional.of(step.apply(() -> isCancelled() || isSpent()));
        } catch (CancellationException stopped) {
            check();
            return Optional.empty();
        }
    }

    @Override
    public boolean isCancelled() {
        return monitor.isCancelled();
    }

    @Override
    public void progress(String step, double fraction) {
        monitor.progress(step, fraction);
    }
}
