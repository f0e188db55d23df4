package org.hms.dsl.ui.build;

import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.eclipse.core.runtime.IProgressMonitor;
import org.hms.dsl.ide.Check;
import org.hms.dsl.ide.Document;
import org.hms.dsl.ide.Verdict;
import org.hms.scheduler.Scheduler;
import org.hms.scheduler.model.Monitor;
import org.hms.scheduler.model.Schedule;

/**
 * The check and solve of one version of a file, on a thread of its own. A build locks the workspace, so it has to give
 * way when the user starts to edit or saves. The solve goes on meanwhile, and the next build picks it up.
 */
final class Solving implements Monitor {
    private static final int POLL_MILLIS = 30;

    private final String fingerprint;
    private final FutureTask<Verdict> verdict;
    private volatile String step = "Checking";

    private Solving(Document document, Map<String, Schedule> earlier, String fingerprint) {
        this.fingerprint = fingerprint;
        verdict = new FutureTask<>(() -> new Check(document, earlier)
                .decide(this)
                .solve(Scheduler.MAX_JOBS, this)
                .verdict());
    }

    static Solving start(Document document, Map<String, Schedule> earlier, String fingerprint) {
        Solving solving = new Solving(document, earlier, fingerprint);
        Thread thread = new Thread(solving.verdict, "HMS build");
        thread.setDaemon(true);
        thread.start();
        return solving;
    }

    boolean isFor(String wanted) {
        return fingerprint.equals(wanted) && !isCancelled();
    }

    void cancel() {
        verdict.cancel(false);
    }

    /**
     * Waits for the verdict, showing the solver's progress.
     *
     * @throws CancellationException if the user cancels, which ends the solve, or the build must give way
     */
    Verdict await(String title, IProgressMonitor progress, BooleanSupplier mustGiveWay) throws ExecutionException {
        while (true) {
            try {
                return verdict.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
            } catch (TimeoutException e) {
                progress.subTask(title + ": " + step);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new CancellationException();
            }
            if (progress.isCanceled()) {
                cancel();
            } else if (mustGiveWay.getAsBoolean()) {
                throw new CancellationException();
            }
        }
    }

    @Override
    public boolean isCancelled() {
        return verdict.isCancelled();
    }

    @Override
    public void progress(String name, double fraction) {
        step = name + ", " + Math.round(100 * fraction) + "%";
    }
}
