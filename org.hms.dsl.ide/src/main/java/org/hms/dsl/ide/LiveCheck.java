package org.hms.dsl.ide;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.hms.dsl.diagnostics.Finding;
import org.hms.dsl.diagnostics.Region;
import org.hms.scheduler.model.Monitor;
import org.jspecify.annotations.Nullable;

/**
 * Checks one file in the background as it is edited. Each new version cancels the work on the one before, and the
 * listener hears of no version after a later one.
 */
public final class LiveCheck implements AutoCloseable {
    /** Larger tables are left to a build, so that typing never fills the memory. */
    public static final int MOST_JOBS = 250_000;

    /** Errors are held back this long for the feasibility verdict, so that its marker does not flicker. */
    private static final int HOLD_MILLIS = 300;

    /** "No overload" is held back this long after an edit, in case the quick proofs then find an error after all. */
    private static final int SCREENED_MILLIS = 120;

    /** The headroom and the solve wait for a pause in the typing. */
    private static final int PAUSE_MILLIS = 250;

    private static final String SAMPLE = """
            platform P { cluster a { cores 1 level 1 GHz 2 W } cluster b { cores 1 level 400 MHz 0.1 W } }
            system S on P {
                task t wcet 2 ms period 4 ms deadline 2 ms
                task u wcet 1 ms period 6 ms deadline 2 ms
            }
            """;

    private final Executor checker = thread("HMS check");
    private final Executor solver = thread("HMS solve");
    private final Consumer<Verdict> listener;
    private final Consumer<Throwable> failures;
    private volatile @Nullable Run current;

    /** Both consumers are called on background threads, and must be quick. */
    public LiveCheck(Consumer<Verdict> listener, Consumer<Throwable> failures) {
        this.listener = listener;
        this.failures = failures;
    }

    /** Loads the parser and the scheduler in the background, which takes seconds the first time. */
    public static void warmUp() {
        Project project = new Project(false);
        project.put("sample.hms", SAMPLE);
        thread("HMS warm-up")
                .execute(() -> new Check(project.document("sample.hms").orElseThrow())
                        .decide(Monitor.NONE)
                        .verdict());
    }

    /** Starts on a new version, and returns at once. */
    public synchronized void submit(Document document) {
        Run run = new Run(document);
        current = run;
        checker.execute(() -> run.guard(run::start));
    }

    /** Whether a snapshot differs from the last one submitted, in this file, in another that bears on it, or in its earlier tables. */
    public boolean isOutOfDate(Document document) {
        Run run = current;
        return run == null
                || !run.document.kept().equals(document.kept())
                || !run.document.dependencies().equals(document.dependencies());
    }

    @Override
    public synchronized void close() {
        current = null;
    }

    private static Executor thread(String name) {
        return new ThreadPoolExecutor(0, 1, 1, TimeUnit.MINUTES, new LinkedBlockingQueue<>(), work -> {
            Thread thread = new Thread(work, name);
            thread.setDaemon(true);
            return thread;
        });
    }

    private final class Run implements Monitor {
        private final Document document;
        private final long submitted = System.nanoTime();
        private int stagesDone;

        Run(Document document) {
            this.document = document;
        }

        @Override
        public boolean isCancelled() {
            return current != this;
        }

        void start() {
            Check check = new Check(document);
            Verdict read = check.verdict();
            CompletableFuture.delayedExecutor(HOLD_MILLIS, TimeUnit.MILLISECONDS, Runnable::run)
                    .execute(() -> publish(read));
            Verdict screened = check.screen(this).verdict();
            long waited = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - submitted);
            long hold = screened.findings().stream().anyMatch(Finding::isError) ? 0 : SCREENED_MILLIS - waited;
            CompletableFuture.delayedExecutor(hold, TimeUnit.MILLISECONDS, Runnable::run)
                    .execute(() -> publish(screened));
            publish(check.decide(this).verdict());
            CompletableFuture.delayedExecutor(PAUSE_MILLIS, TimeUnit.MILLISECONDS, solver)
                    .execute(() -> guard(() -> {
                        publish(check.measure(this).verdict());
                        publish(check.solve(MOST_JOBS, this).verdict());
                        QuickFixes.prepare(document, this);
                    }));
        }

        void guard(Runnable step) {
            try {
                if (!isCancelled()) {
                    step.run();
                }
            } catch (CancellationException e) {
                return;
            } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
                // Silence would read as "it fits".
                failures.accept(e);
                Finding finding = Finding.error(
                        "internal",
                        new Region(0, 0),
                        "The check of this file failed: " + e + ".",
                        "Nothing is known about whether it fits.");
                publish(new Verdict(
                        document.file(),
                        document.text(),
                        Verdict.Stage.SOLVED,
                        List.of(finding),
                        List.of(),
                        List.of()));
            }
        }

        private void publish(Verdict verdict) {
            synchronized (LiveCheck.this) {
                if (!isCancelled() && verdict.stage().ordinal() >= stagesDone) {
                    stagesDone = verdict.stage().ordinal() + 1;
                    listener.accept(verdict);
                }
            }
        }
    }
}
