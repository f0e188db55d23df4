package org.hms.releng.eclipse;

import static org.hms.releng.eclipse.Desk.await;
import static org.hms.releng.eclipse.Desk.get;
import static org.hms.releng.eclipse.Desk.page;
import static org.hms.releng.eclipse.Desk.run;
import static org.hms.releng.eclipse.Desk.visible;
import static org.hms.releng.eclipse.Desk.xdotool;

import java.io.ByteArrayInputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IMarker;
import org.eclipse.core.resources.IResource;
import org.eclipse.jface.text.ITextOperationTarget;
import org.eclipse.jface.text.ITextSelection;
import org.eclipse.jface.text.source.projection.ProjectionViewer;
import org.eclipse.swt.custom.StyleRange;
import org.eclipse.swt.custom.StyledText;
import org.eclipse.swt.graphics.Point;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.ui.texteditor.ITextEditor;

/** The active editor and the files of the workspace, as {@link Scenario} needs them. */
final class Editing {
    private Editing() {}

    /** Gives the editor the keyboard, with the start of a piece of its text selected. */
    static void select(String piece, int length) throws Exception {
        focus();
        run(() -> editor().selectAndReveal(text().indexOf(piece), length));
    }

    /** With no window manager, nothing else gives the keyboard back after a dialog, such as that of a slow step. */
    static void focus() throws Exception {
        Point corner = get(() -> widget().toDisplay(widget().getSize().x - 60, 10));
        xdotool("mousemove", corner.x, corner.y);
        await("the keyboard in the editor", () -> {
            widget().getShell().forceActive();
            page().activate(editor());
            widget().setFocus();
            return Desk.display().getFocusControl() == widget()
                    && visible(Shell.class).size() == 1;
        });
    }

    static Point locate(String piece) {
        Point at = widget().getLocationAtOffset(text().indexOf(piece));
        return widget().toDisplay(at.x + 8, at.y + 8);
    }

    static StyleRange styleAt(String piece) {
        return widget().getStyleRangeAtOffset(text().indexOf(piece));
    }

    static ITextEditor editor() {
        return (ITextEditor) page().getActiveEditor();
    }

    static ProjectionViewer viewer() {
        return (ProjectionViewer) editor().getAdapter(ITextOperationTarget.class);
    }

    static StyledText widget() {
        return viewer().getTextWidget();
    }

    static String text() {
        return viewer().getDocument().get();
    }

    static String selection() {
        return ((ITextSelection) editor().getSelectionProvider().getSelection()).getText();
    }

    static List<String> problems(IFile file) throws Exception {
        List<String> messages = new ArrayList<>();
        Stream.of(file.findMarkers(IMarker.PROBLEM, true, IResource.DEPTH_ZERO))
                .forEach(marker -> messages.add(marker.getAttribute(IMarker.MESSAGE, "")));
        return messages;
    }

    static void create(IFile file, String text) throws Exception {
        file.create(new ByteArrayInputStream(text.getBytes(Charset.forName("windows-1252"))), true, null);
    }

    static Path path(IFile file) {
        return file.getLocation().toFile().toPath();
    }
}
