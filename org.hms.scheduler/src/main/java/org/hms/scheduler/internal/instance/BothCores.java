package org.hms.scheduler.internal.instance;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Runs two steps side by side. They must share nothing that changes, so the results are the same on any number of cores.
 */
public final class BothCores {
    private BothCores() {}

    /** The results of step 0 and step 1. Neither is still running when this returns or throws. */
    public static <T> List<T> run(IntFunction<T> step) {
        CompletableFuture<T> second = start(() -> step.apply(1));
        T first;
        try {
            first = step.apply(0);
        } finally {
            second.handle((result, failure) -> result).join();
        }
        return List.of(first, join(second));
    }

    /** Starts a step on a thread of its own. */
    public static <T> CompletableFuture<T> start(Supplier<T> step) {
        return CompletableFuture.supplyAsync(step, task -> {
            Thread thread = new Thread(task, "hms-search");
            thread.setDaemon(true);
            thread.start();
        });
    }

    /** Waits for the step's result, or throws what it threw. */
    public static <T> T join(CompletableFuture<T> step) {
        try {
            return step.join();
        } catch (CompletionException wrapped) {
            if (wrapped.getCause() instanceof Error error) {
                throw error;
            }
            throw wrapped.getCause() instanceof RuntimeException cause ? cause : wrapped;
        }
    }

    /**
     * Runs a step, and meanwhile the one that would follow it. The results are the first's and, if that calls for it, the
     * second's. Otherwise the second is cancelled.
     */
    public static <T> List<T> withReserve(
            Budget budget, Function<Budget, T> first, Function<Budget, T> second, Predicate<T> callsForSecond) {
        AtomicBoolean needless = new AtomicBoolean();
        List<Optional<T>> results = run(side -> side == 0
                ? Optional.of(decide(() -> first.apply(budget), callsForSecond, needless))
                : budget.unless(needless::get, second));
        return results.stream()
                .limit(needless.get() ? 1 : 2)
                .map(Optional::orElseThrow)
                .toList();
    }

    private static <T> T decide(Supplier<T> step, Predicate<T> callsForSecond, AtomicBoolean needless) {
        boolean needed = false;
        try {
            T result = step.get();
            needed = callsForSecond.test(result);
            return result;
        } finally {
            needless.set(!needed);
        }
    }
}
