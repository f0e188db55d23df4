package org.hms.dsl.ui.view;

import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.core.runtime.Platform;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.jface.action.Action;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.jface.layout.GridLayoutFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.browser.Browser;
import org.eclipse.swt.program.Program;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.ProgressBar;
import org.eclipse.swt.widgets.Table;
import org.eclipse.swt.widgets.TableColumn;
import org.eclipse.swt.widgets.TableItem;
import org.eclipse.ui.part.ViewPart;
import org.hms.dsl.ide.ConstantSweep;
import org.hms.dsl.report.Figures;
import org.hms.dsl.sweep.SweepResults;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.FrameworkUtil;

/** Runs one sweep at a time in the background, and shows its progress and then its plots. */
public final class SweepView extends ViewPart {
    private static final int STEPS = 100;

    private final Path page = Platform.getStateLocation(FrameworkUtil.getBundle(SweepView.class))
            .append("sweep-" + Integer.toHexString(hashCode()) + ".html")
            .toFile()
            .toPath();

    private @Nullable Controls controls;
    private @Nullable SweepJob running;
    private int loads;

    /** @param results a browser, or a table where there is none */
    private record Controls(Label notice, ProgressBar bar, Button cancel, Control results) {}

    @Override
    public void createPartControl(Composite parent) {
        GridLayoutFactory.fillDefaults().numColumns(3).spacing(6, 2).applyTo(parent);
        Controls made = new Controls(
                new Label(parent, SWT.WRAP),
                new ProgressBar(parent, SWT.SMOOTH),
                new Button(parent, SWT.PUSH),
                results(parent));
        controls = made;
        GridDataFactory.fillDefaults()
                .align(SWT.FILL, SWT.CENTER)
                .grab(true, false)
                .indent(6, 0)
                .applyTo(made.notice());
        GridDataFactory.fillDefaults().grab(true, true).span(3, 1).applyTo(made.results());
        made.bar().setMaximum(STEPS);
        made.cancel().setText("Cancel");
        made.cancel()
                .addListener(
                        SWT.Selection, event -> Optional.ofNullable(running).ifPresent(Job::cancel));
        getViewSite().getActionBars().getToolBarManager().add(new Action("Open in Browser") {
            @Override
            public void run() {
                if (made.results().getVisible()) {
                    Program.launch(page.toString());
                }
            }
        });
        tell("Put the caret on a constant of a .hms file, and choose Sweep Constant in the context menu.", false);
    }

    private static Control results(Composite parent) {
        return BrowserPane.browser(parent)
                .map(Control.class::cast)
                .orElseGet(() -> new Table(parent, SWT.FULL_SELECTION));
    }

    /** Starts a sweep in place of any that is running. */
    public void start(ConstantSweep sweep, String values) {
        Optional.ofNullable(running).ifPresent(Job::cancel);
        SweepJob job = new SweepJob(sweep, values, page, this);
        running = job;
        progress(job, "reading", 0);
        job.schedule();
    }

    void progress(SweepJob job, String step, double fraction) {
        if (job == running && controls != null) {
            controls.bar().setSelection((int) (STEPS * fraction));
            tell(job.getName() + ": " + step, false);
        }
    }

    void finish(SweepJob job, String text, @Nullable SweepResults results) {
        if (job != running || controls == null) {
            return;
        }
        running = null;
        if (results != null && controls.results() instanceof Browser browser) {
            browser.setUrl(page.toUri() + "?" + ++loads);
        } else if (results != null && controls.results() instanceof Table table) {
            fill(table, results);
        }
        tell(text, results != null);
    }

    private static void fill(Table table, SweepResults results) {
        table.removeAll();
        Stream.of(table.getColumns()).forEach(TableColumn::dispose);
        results.headings().forEach(heading -> new TableColumn(table, SWT.NONE).setText(heading));
        results.cells(watts -> Figures.si(watts, "W"))
                .forEach(cells -> new TableItem(table, SWT.NONE).setText(cells.toArray(String[]::new)));
        Stream.of(table.getColumns()).forEach(TableColumn::pack);
        table.setHeaderVisible(true);
    }

    private void tell(String text, boolean hasResults) {
        if (controls != null) {
            controls.notice().setText(text);
            controls.bar().setVisible(running != null);
            controls.cancel().setVisible(running != null);
            controls.results().setVisible(hasResults);
            controls.notice().getParent().layout();
        }
    }

    @Override
    public void setFocus() {
        if (controls != null) {
            controls.notice().getParent().forceFocus();
        }
    }

    @Override
    public void dispose() {
        Optional.ofNullable(running).ifPresent(Job::cancel);
        controls = null;
        page.toFile().deleteOnExit();
        super.dispose();
    }
}
