package org.hms.dsl.ui.view;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.eclipse.core.runtime.IStatus;
import org.eclipse.core.runtime.Platform;
import org.eclipse.core.runtime.Status;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.jface.action.Action;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.jface.layout.GridLayoutFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.program.Program;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Label;
import org.eclipse.ui.IPartListener2;
import org.eclipse.ui.IWorkbenchPartReference;
import org.eclipse.ui.part.ViewPart;
import org.hms.dsl.ide.SystemStatus;
import org.hms.dsl.report.ScheduleReport;
import org.hms.dsl.table.VerifiedTable;
import org.hms.dsl.ui.Plugin;
import org.hms.dsl.ui.editor.HmsEditor;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.FrameworkUtil;

/** Shows the report of the system at the caret of the active editor, saved or not. */
public final class ScheduleView extends ViewPart {
    private final Runnable follower = this::update;
    private final Job rendering = Job.create("Drawing the schedule", monitor -> {
        return render();
    });
    private final IPartListener2 parts = new IPartListener2() {
        @Override
        public void partBroughtToTop(IWorkbenchPartReference part) {
            Plugin.later(ScheduleView.this::followActiveEditor);
        }

        @Override
        public void partActivated(IWorkbenchPartReference part) {
            followActiveEditor();
        }

        @Override
        public void partClosed(IWorkbenchPartReference part) {
            Plugin.later(ScheduleView.this::followActiveEditor);
        }
    };
    private final Path page = Platform.getStateLocation(FrameworkUtil.getBundle(ScheduleView.class))
            .append("schedule-" + Integer.toHexString(hashCode()) + ".html")
            .toFile()
            .toPath();

    private @Nullable Label notice;
    private @Nullable Pane pane;
    private @Nullable HmsEditor editor;
    private volatile @Nullable SystemStatus shown;
    private @Nullable SystemStatus drawn;

    @Override
    public void createPartControl(Composite parent) {
        GridLayoutFactory.fillDefaults().spacing(0, 2).applyTo(parent);
        notice = new Label(parent, SWT.WRAP);
        GridDataFactory.fillDefaults().grab(true, false).indent(6, 2).applyTo(notice);
        Pane created = BrowserPane.browser(parent)
                .<Pane>map(browser -> new BrowserPane(browser, this::selectTask))
                .orElseGet(() -> new ChartPane(parent, this::selectTask));
        pane = created;
        GridDataFactory.fillDefaults().grab(true, true).applyTo(created.control());
        getViewSite().getActionBars().getToolBarManager().add(new Action("Open in Browser") {
            @Override
            public void run() {
                if (shown != null) {
                    Program.launch(page.toString());
                }
            }
        });
        rendering.setSystem(true);
        getSite().getPage().addPartListener(parts);
        update();
        followActiveEditor();
    }

    @Override
    public void setFocus() {
        if (pane != null) {
            pane.control().getParent().forceFocus();
        }
    }

    @Override
    public void dispose() {
        getSite().getPage().removePartListener(parts);
        follow(null);
        pane = null;
        shown = null;
        rendering.cancel();
        page.toFile().deleteOnExit();
        super.dispose();
    }

    /** Another kind of editor, such as one on a generated file, leaves the schedule where it is. */
    private void followActiveEditor() {
        if (pane == null) {
            return;
        }
        if (getSite().getPage().getActiveEditor() instanceof HmsEditor active) {
            follow(active);
        } else if (editor != null && getSite().getPage().getReference(editor) == null) {
            follow(null);
        }
        update();
    }

    private void follow(@Nullable HmsEditor next) {
        if (editor != next) {
            Optional.ofNullable(editor).ifPresent(last -> last.unfollow(follower));
            Optional.ofNullable(next).ifPresent(active -> active.follow(follower));
            editor = next;
            shown = null;
        }
    }

    private void update() {
        SystemStatus status = editor == null ? null : editor.systemAtCaret().orElse(null);
        SystemStatus last = shown;
        if (status == null) {
            if (editor == null || editor.verdict().isPresent()) {
                shown = null;
                tell("Put the caret into a system of a .hms file to see its schedule.");
            } else if (last == null) {
                tell("Checking...");
            }
        } else if (status.table() == null) {
            shown = last != null && last.name().equals(status.name()) ? last : null;
            tell(status.name() + (shown != null ? " (the schedule below is out of date): " : ": ") + status.line());
        } else if (last == null || !isSameTable(last, status)) {
            shown = status;
            rendering.schedule();
        } else if (drawn == last) {
            tell(status.name() + ": " + status.line());
        }
    }

    private static boolean isSameTable(SystemStatus first, SystemStatus second) {
        VerifiedTable one = first.table();
        VerifiedTable other = second.table();
        return one != null && other != null && one.schedule() == other.schedule();
    }

    /** Shows a line above the schedule. There always is one, so that the schedule does not jump as the user types. */
    private void tell(String text) {
        if (notice == null || pane == null || notice.isDisposed()) {
            return;
        }
        Control chart = pane.control();
        if (!text.equals(notice.getText()) || chart.getVisible() != (shown != null)) {
            notice.setText(text);
            chart.setVisible(shown != null);
            notice.getParent().layout();
        }
    }

    private IStatus render() {
        SystemStatus status = shown;
        VerifiedTable table = status == null ? null : status.table();
        try {
            if (table == null) {
                return Status.OK_STATUS;
            }
            try (Writer out = Files.newBufferedWriter(page)) {
                ScheduleReport.write(table, out);
            }
        } catch (IOException e) {
            return Status.error("The report cannot be written to " + page, e);
        }
        Plugin.later(() -> {
            if (pane != null && shown == status) {
                drawn = status;
                update();
                pane.show(table, page);
            }
        });
        return Status.OK_STATUS;
    }

    private void selectTask(String task) {
        SystemStatus status = shown;
        if (editor != null && status != null) {
            getSite().getPage().bringToTop(editor);
            editor.selectTask(status.name(), task);
        }
    }
}
