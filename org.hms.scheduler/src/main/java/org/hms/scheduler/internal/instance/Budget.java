package org.hms.scheduler.internal.instance;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.hms.scheduler.model.Monitor;
import org.jspecify.annotations.Nullable;

/**
 * A monitor with a time limit. Once the limit {@linkplain #isSpent is spent}, searches for something better end. A
 * moment later {@link #check} throws {@link TimeUp}, which ends whatever still runs. Both come sooner for a table so large
 * that verifying and writing it would take the run more than half a second past the limit. Cancelling ends everything at once.
 */
public final class Budget implements Monitor {
    /** Thrown past the time limit. The search loop and the solvers catch it. */
    public static final class TimeUp extends CancellationException {
        private static final long serialVersionUID = 1;

        private TimeUp() {
            super("The time limit has passed");
        }
    }

    /** A longer limit is none, and would overflow in nanoseconds. */
    private static final Duration LONGEST = Duration.ofDays(3650);

    /** The time past the limit in which a strategy may finish a better table; the rest of 0.5 s is for the outputs. */
    private static final Duration GRACE = Duration.ofMillis(100);

    /** The same while there is no table at all. */
    private static final Duration GRACE_FOR_FIRST_TABLE = Duration.ofMillis(400);

    /** What verifying a slice and writing it to the default outputs takes on a slow machine. */
    private static final Duration PER_SLICE = Duration.ofNanos(5000);

    private final Monitor monitor;

    /** A monitor hears of progress on this thread alone. */
    private final Thread caller;

    private final long started;
    private final @Nullable Duration limit;
    private volatile Duration grace = GRACE_FOR_FIRST_TABLE;

    /** The latest that a strategy may end, counted from the limit, so that its table is written in time. */
    private volatile Duration latest = GRACE_FOR_FIRST_TABLE;

    public Budget(Monitor monitor, @Nullable Duration limit) {
        this(
                monitor,
                limit == null || limit.compareTo(LONGEST) > 0 ? null : limit,
                System.nanoTime(),
                Thread.currentThread());
    }

    private Budget(Monitor monitor, @Nullable Duration limit, long started, Thread caller) {
        this.monitor = monitor;
        this.limit = limit;
        this.started = started;
        this.caller = caller;
    }

    /** What is left of the limit, if there is one. */
    public Optional<Duration> left() {
        return Optional.ofNullable(limit).map(whole -> whole.minusNanos(System.nanoTime() - started + early()));
    }

    public boolean isSpent() {
        return limit != null && System.nanoTime() - started + early() >= limit.toNanos();
    }

    /** How many nanoseconds before the limit it counts as spent. */
    private long early() {
        return Math.max(0, GRACE.toNanos() - latest.toNanos());
    }

    /** Sets time aside for verifying and writing a table of about this size. */
    public void expect(long slices) {
        latest = GRACE_FOR_FIRST_TABLE.minus(PER_SLICE.multipliedBy(slices));
    }

    /** Shortens the grace, since there is now a table to return. */
    public void noteTable() {
        grace = GRACE;
    }

    @Override
    public void check() {
        monitor.check();
        if (limit != null
                && System.nanoTime() - started - limit.toNanos() >= Math.min(grace.toNanos(), latest.toNanos())) {
            throw new TimeUp();
        }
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

    /** Runs a step under the same limit, and gives it up with an empty result once it has become needless. */
    public <T> Optional<T> unless(BooleanSupplier needless, Function<Budget, T> step) {
        Budget part = new Budget(() -> isCancelled() || needless.getAsBoolean(), limit, started, caller);
        part.grace = grace;
        part.latest = latest;
        try {
            return Optional.of(step.apply(part));
        } catch (CancellationException stopped) {
            if (!needless.getAsBoolean()) {
                throw stopped;
            }
            return Optional.empty();
        }
    }

    @Override
    public boolean isCancelled() {
        return monitor.isCancelled();
    }

    @Override
    public void progress(String step, double fraction) {
        if (Thread.currentThread().equals(caller)) {
            monitor.progress(step, fraction);
        }
    }
}
