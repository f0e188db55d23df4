package org.hms.dsl.ui.editor;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.eclipse.core.resources.IMarker;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.ICoreRunnable;
import org.eclipse.core.runtime.OperationCanceledException;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.jface.viewers.LabelProvider;
import org.eclipse.jface.window.Window;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.ui.IMarkerResolution;
import org.eclipse.ui.IMarkerResolutionGenerator2;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.dialogs.ElementListSelectionDialog;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.ide.Change;
import org.hms.dsl.ide.Document;
import org.hms.dsl.ide.QuickFixes;
import org.hms.dsl.ui.Markers;
import org.hms.dsl.ui.ModelFiles;
import org.hms.dsl.ui.Plugin;
import org.hms.scheduler.model.Monitor;

/**
 * Quick fixes in the Problems view. It asks for them on the UI thread, so they are looked for in a job. If that takes
 * more than a moment, the view gets one entry, which offers them once they are found.
 */
public final class MarkerFixes implements IMarkerResolutionGenerator2 {
    private static final int MOMENT_MILLIS = 100;

    @Override
    public boolean hasResolutions(IMarker marker) {
        return marker.getAttribute(Markers.FIXABLE, false);
    }

    @Override
    public IMarkerResolution[] getResolutions(IMarker marker) {
        IResource file = marker.getResource();
        int offset = marker.getAttribute(IMarker.CHAR_START, 0);
        String code = marker.getAttribute(Markers.CODE, "");
        CompletableFuture<List<Resolution>> found = new CompletableFuture<>();
        Job.create("Looking for fixes in " + file.getName(), (ICoreRunnable) progress -> {
                    try {
                        found.complete(find(file, offset, code, progress::isCanceled));
                    } catch (CancellationException e) {
                        throw new OperationCanceledException(e.getMessage());
                    } finally {
                        // The job itself reports a failure.
                        found.cancel(false);
                    }
                })
                .schedule();
        List<? extends IMarkerResolution> ready = found.<List<? extends IMarkerResolution>>handle(
                        (fixes, failure) -> failure == null ? fixes : List.of())
                .completeOnTimeout(List.of(new Later(found)), MOMENT_MILLIS, TimeUnit.MILLISECONDS)
                .join();
        return ready.toArray(IMarkerResolution[]::new);
    }

    private static List<Resolution> find(IResource resource, int offset, String code, Monitor monitor)
            throws CoreException {
        String file = ModelFiles.key(resource);
        Optional<Document> open = LiveProject.openDocument(resource.getProject(), file);
        Optional<Document> found =
                open.isPresent() ? open : ModelFiles.load(resource.getProject()).document(file);
        return found.filter(document -> offset <= document.text().length()).stream()
                .flatMap(document -> QuickFixes.of(code, document, new Region(offset, 0), monitor).stream()
                        .map(fix -> new Resolution(document, fix.change())))
                .toList();
    }

    /** Stands for the fixes that are still being looked for. */
    private record Later(CompletableFuture<List<Resolution>> found) implements IMarkerResolution {
        @Override
        public String getLabel() {
            return "Choose a fix when the search for them has ended";
        }

        @Override
        public void run(IMarker marker) {
            found.thenAccept(fixes -> Plugin.later(() -> choose(fixes, marker)));
        }

        private static void choose(List<Resolution> fixes, IMarker marker) {
            Shell shell =
                    PlatformUI.getWorkbench().getModalDialogShellProvider().getShell();
            if (fixes.isEmpty()) {
                MessageDialog.openInformation(shell, "Quick Fix", "No fix was found for this problem.");
                return;
            }
            ElementListSelectionDialog dialog = new ElementListSelectionDialog(
                    shell, LabelProvider.createTextProvider(fix -> ((Resolution) fix).getLabel()));
            dialog.setTitle("Quick Fix");
            dialog.setMessage("Select a fix:");
            dialog.setElements(fixes.toArray());
            if (dialog.open() == Window.OK && dialog.getFirstResult() instanceof Resolution chosen) {
                chosen.run(marker);
            }
        }
    }

    private record Resolution(Document document, Change change) implements IMarkerResolution {
        @Override
        public String getLabel() {
            return change.label();
        }

        @Override
        public void run(IMarker marker) {
            PlatformUI.getWorkbench()
                    .getDisplay()
                    .syncExec(() -> Changes.open(document.file(), true)
                            .ifPresent(editor -> Changes.apply(editor, document, change)));
        }
    }
}
