package org.hms.dsl.ui.editor;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.jface.text.BadLocationException;
import org.eclipse.jface.text.IRewriteTarget;
import org.eclipse.text.edits.MultiTextEdit;
import org.eclipse.text.edits.ReplaceEdit;
import org.eclipse.text.edits.TextEdit;
import org.eclipse.ui.IWorkbenchPage;
import org.eclipse.ui.PartInitException;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.part.FileEditorInput;
import org.hms.dsl.diagnostics.Region;
import org.hms.dsl.ide.Change;
import org.hms.dsl.ide.Document;
import org.hms.dsl.ui.ModelFiles;
import org.hms.dsl.ui.Plugin;

/** Makes a change in editors, where it can be seen and undone. It opens those that it needs, and saves none. */
final class Changes {
    private static final int MANY_EDITS = 500;

    private Changes() {}

    /** Changes all files or, if one is no longer as it was in the snapshot, none. */
    static void apply(HmsEditor origin, Document snapshot, Change change) {
        Map<String, HmsEditor> editors = new LinkedHashMap<>();
        for (String file : change.files()) {
            Optional<HmsEditor> editor = file.equals(snapshot.file()) ? Optional.of(origin) : open(file, false);
            if (editor.isEmpty() || !editor.get().mayEdit()) {
                return;
            }
            if (!editor.get().session().isCurrent(snapshot.other(file).orElseThrow())) {
                MessageDialog.openInformation(
                        origin.getSite().getShell(), "HMS", file + " has changed meanwhile. Try again.");
                return;
            }
            editors.put(file, editor.get());
        }
        editors.forEach((file, editor) -> apply(editor, change, file));
        origin.getSite().getPage().activate(origin);
    }

    private static void apply(HmsEditor editor, Change change, String file) {
        MultiTextEdit edits = new MultiTextEdit();
        for (Change.Edit edit : change.editsIn(file)) {
            Region region = edit.place().region();
            edits.addChild(new ReplaceEdit(region.offset(), region.length(), edit.text()));
        }
        Session session = editor.session();
        IRewriteTarget target = editor.viewer().getRewriteTarget();
        target.beginCompoundChange();
        target.setRedraw(false);
        try {
            if (edits.getChildrenSize() > MANY_EDITS) {
                // Each edit costs a copy of the text, so very many are made as one.
                int caret = editor.selection().offset();
                session.buffer.set(change.applyTo(file, session.buffer.get()));
                editor.viewer().setSelectedRange(Math.min(caret, session.buffer.getLength()), 0);
            } else {
                edits.apply(session.buffer, TextEdit.NONE);
            }
        } catch (BadLocationException e) {
            Plugin.show("The change cannot be made.", e);
        } finally {
            target.setRedraw(true);
            target.endCompoundChange();
        }
    }

    static Optional<HmsEditor> open(String file, boolean activate) {
        IWorkbenchPage page =
                PlatformUI.getWorkbench().getActiveWorkbenchWindow().getActivePage();
        try {
            int match = IWorkbenchPage.MATCH_INPUT | IWorkbenchPage.MATCH_ID;
            return page.openEditor(new FileEditorInput(ModelFiles.file(file)), Plugin.EDITOR, activate, match)
                            instanceof HmsEditor editor
                    ? Optional.of(editor)
                    : Optional.empty();
        } catch (PartInitException e) {
            Plugin.show(file + " cannot be opened.", e);
            return Optional.empty();
        }
    }
}
