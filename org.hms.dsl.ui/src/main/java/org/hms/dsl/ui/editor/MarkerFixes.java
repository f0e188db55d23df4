package org.hms.dsl.ui.editor;

import java.util.Optional;
import org.eclipse.core.resources.IMarker;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.ui.IMarkerResolution;
import org.eclipse.ui.IMarkerResolutionGenerator2;
import org.eclipse.ui.PlatformUI;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.ide.Change;
import org.hms.dsl.ide.Document;
import org.hms.dsl.ide.QuickFixes;
import org.hms.dsl.ui.Markers;
import org.hms.dsl.ui.ModelFiles;
import org.hms.dsl.ui.Plugin;

/** Quick fixes in the Problems view, which asks for them off the UI thread. */
public final class MarkerFixes implements IMarkerResolutionGenerator2 {
    @Override
    public boolean hasResolutions(IMarker marker) {
        return marker.getAttribute(Markers.FIXABLE, false);
    }

    @Override
    public IMarkerResolution[] getResolutions(IMarker marker) {
        String file = ModelFiles.key(marker.getResource());
        int offset = marker.getAttribute(IMarker.CHAR_START, 0);
        try {
            Optional<Document> open =
                    LiveProject.openDocument(marker.getResource().getProject(), file);
            Optional<Document> found = open.isPresent()
                    ? open
                    : ModelFiles.load(marker.getResource().getProject()).document(file);
            return found.filter(document -> offset <= document.text().length()).stream()
                    .flatMap(document -> QuickFixes.at(document, new Region(offset, 0), () -> false).stream()
                            .filter(fix -> fix.code().equals(marker.getAttribute(Markers.CODE, "")))
                            .map(fix -> new Resolution(document, fix.change())))
                    .toArray(IMarkerResolution[]::new);
        } catch (CoreException e) {
            Plugin.log(e);
            return new IMarkerResolution[0];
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
