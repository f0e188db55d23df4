package org.hms.dsl.ui.editor;

import java.util.List;
import java.util.Optional;
import org.eclipse.jface.action.Action;
import org.eclipse.jface.action.IAction;
import org.eclipse.jface.dialogs.InputDialog;
import org.eclipse.jface.window.Window;
import org.eclipse.ui.PartInitException;
import org.hms.dsl.ide.ConstantSweep;
import org.hms.dsl.ide.Document;
import org.hms.dsl.ide.Navigation;
import org.hms.dsl.ide.Place;
import org.hms.dsl.ide.Rewrites;
import org.hms.dsl.ui.Plugin;
import org.hms.dsl.ui.view.SweepView;

/** What the editor's keys and its context menu do. */
final class Commands {
    private final HmsEditor editor;

    Commands(HmsEditor editor) {
        this.editor = editor;
    }

    List<IAction> actions() {
        return List.of(
                action(
                        "openDeclaration",
                        () -> openDeclaration(editor.selection().offset())),
                action("rename", this::rename),
                action("format", this::format),
                action("toggleComment", this::toggleComment),
                action("sweep", this::sweep),
                action("showSchedule", this::showSchedule));
    }

    private static IAction action(String command, Runnable work) {
        Action action = new Action() {
            @Override
            public void run() {
                work.run();
            }
        };
        action.setActionDefinitionId(Plugin.ID + "." + command);
        return action;
    }

    void openDeclaration(int offset) {
        Document document = editor.document();
        Optional<Place> found =
                Plugin.await("Looking for the declaration", monitor -> Navigation.definition(document, offset));
        found.ifPresentOrElse(
                place -> (place.file().equals(document.file()) ? Optional.of(editor) : Changes.open(place.file(), true))
                        .ifPresent(target -> target.select(place.region())),
                () -> editor.tell("There is no declared name at the caret."));
    }

    void showSchedule() {
        try {
            editor.getSite().getPage().showView(Plugin.SCHEDULE_VIEW);
        } catch (PartInitException e) {
            Plugin.show("The Schedule view cannot be opened.", e);
        }
    }

    private void sweep() {
        Document document = editor.document();
        int offset = editor.selection().offset();
        Optional<ConstantSweep> found =
                Plugin.await("Looking for the constant", monitor -> ConstantSweep.at(document, offset));
        if (found.isEmpty()) {
            editor.tell(ConstantSweep.NO_CONSTANT);
            return;
        }
        ConstantSweep sweep = found.get();
        InputDialog dialog = new InputDialog(
                editor.getSite().getShell(),
                "Sweep",
                "Values of " + sweep.name() + ", with commas between them:",
                sweep.suggestion(),
                values -> sweep.objection(values).orElse(null));
        try {
            if (dialog.open() == Window.OK
                    && editor.getSite().getPage().showView(Plugin.SWEEP_VIEW) instanceof SweepView view) {
                view.start(sweep, dialog.getValue());
            }
        } catch (PartInitException e) {
            Plugin.show("The Sweep view cannot be opened.", e);
        }
    }

    private void format() {
        Document document = editor.document();
        Plugin.await("Formatting", monitor -> Optional.of(Rewrites.format(document)))
                .ifPresent(change -> Changes.apply(editor, document, change));
    }

    private void toggleComment() {
        Document document = editor.document();
        Changes.apply(editor, document, Rewrites.toggleComment(document, editor.selection()));
    }

    private void rename() {
        Document document = editor.document();
        int offset = editor.selection().offset();
        Optional<Navigation.Renaming> found =
                Plugin.await("Looking for references", monitor -> Navigation.renaming(document, offset));
        if (found.isEmpty()) {
            editor.tell(Navigation.NO_NAME);
            return;
        }
        Navigation.Renaming renaming = found.get();
        InputDialog dialog = new InputDialog(
                editor.getSite().getShell(),
                "Rename",
                "New name:",
                renaming.name(),
                name -> renaming.objection(name).orElse(null));
        if (dialog.open() == Window.OK) {
            Changes.apply(editor, document, renaming.to(dialog.getValue()));
        }
    }
}
