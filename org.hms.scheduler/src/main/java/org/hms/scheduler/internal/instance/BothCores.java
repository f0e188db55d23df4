package org.hms.scheduler.internal.instance;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.IntFunction;

/**
 * Runs two steps side by side. They must share nothing that changes, so the results are the same on any number of cores.
 */
public final class BothCores {
    private BothCores() {}

    /** The results of step 0 and step 1. Neither is still running when this returns or throws. */
    public static <T> List<T> run(IntFunction<T> step) {
        CompletableFuture<T> second = CompletableFuture.supplyAsync(() -> step.apply(1), task -> {
            Thread thread = new Thread(task, "hms-search");
            thread.setDaemon(true);
            thread.start();
        });
        T first;
        try {
            first = step.apply(0);
        } finally {
            second.handle((result, failure) -> result).join();
        }
        try {
            return List.of(first, second.join());
        } catch (CompletionException wrapped) {
            if (wrapped.getCause() instanceof Error error) {
                throw error;
            }
            throw wrapped.getCause() instanceof RuntimeException cause ? cause : wrapped;
        }
    }
}
