package org.hms.dsl.ui.view;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CancellationException;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.core.runtime.IStatus;
import org.eclipse.core.runtime.Status;
import org.eclipse.core.runtime.jobs.IJobChangeListener;
import org.eclipse.core.runtime.jobs.Job;
import org.hms.dsl.diagnostics.Words;
import org.hms.dsl.ide.ConstantSweep;
import org.hms.dsl.sweep.SweepResults;
import org.hms.dsl.ui.Plugin;
import org.hms.scheduler.model.Monitor;
import org.jspecify.annotations.Nullable;

/** Solves a sweep, writes its page, and tells the view how far it is. */
final class SweepJob extends Job {
    private final ConstantSweep sweep;
    private final String values;
    private final Path page;
    private final SweepView view;
    private volatile @Nullable SweepResults results;

    SweepJob(ConstantSweep sweep, String values, Path page, SweepView view) {
        super("Sweeping " + sweep.name());
        this.sweep = sweep;
        this.values = values;
        this.page = page;
        this.view = view;
        // A job that is cancelled before it starts never runs, but is done all the same.
        addJobChangeListener(IJobChangeListener.onDone(
                event -> Plugin.later(() -> view.finish(this, verdict(event.getResult()), results))));
    }

    @Override
    protected IStatus run(IProgressMonitor progress) {
        progress.beginTask(getName(), IProgressMonitor.UNKNOWN);
        Monitor monitor = new Monitor() {
            @Override
            public boolean isCancelled() {
                return progress.isCanceled();
            }

            @Override
            public void progress(String step, double fraction) {
                Plugin.later(() -> view.progress(SweepJob.this, step, fraction));
            }
        };
        try {
            SweepResults found = sweep.run(values, monitor).orElse(null);
            monitor.check();
            if (found != null) {
                Files.write(page, found.page().bytes());
            }
            results = found;
            return Status.OK_STATUS;
        } catch (CancellationException e) {
            return Status.CANCEL_STATUS;
        } catch (IOException e) {
            return Status.error("The plots cannot be written to " + page, e);
        }
    }

    private String verdict(IStatus status) {
        SweepResults found = results;
        if (!status.isOK()) {
            return status.matches(IStatus.CANCEL) ? "The sweep was cancelled." : status.getMessage();
        } else if (found == null) {
            return "These values of " + sweep.name()
                    + " change no system. Give others, or mend the errors of the systems that use it.";
        }
        long without = found.rows().stream().filter(row -> row.cost() == null).count();
        return sweep.name() + ": " + Words.count(found.rows().size(), "point")
                + (without > 0 ? ", " + without + " without a table" : "");
    }
}
