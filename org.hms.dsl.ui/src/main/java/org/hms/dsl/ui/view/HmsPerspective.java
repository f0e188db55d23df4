package org.hms.dsl.ui.view;

import org.eclipse.ui.IFolderLayout;
import org.eclipse.ui.IPageLayout;
import org.eclipse.ui.IPerspectiveFactory;
import org.hms.dsl.ui.Plugin;

/** The editor, with the files and the outline to its left and the schedule and the problems below. */
public final class HmsPerspective implements IPerspectiveFactory {
    @Override
    public void createInitialLayout(IPageLayout layout) {
        String editor = layout.getEditorArea();
        layout.createFolder("files", IPageLayout.LEFT, 0.2f, editor).addView(IPageLayout.ID_PROJECT_EXPLORER);
        layout.createFolder("outline", IPageLayout.BOTTOM, 0.5f, "files").addView(IPageLayout.ID_OUTLINE);
        IFolderLayout below = layout.createFolder("results", IPageLayout.BOTTOM, 0.55f, editor);
        below.addView(Plugin.SCHEDULE_VIEW);
        below.addView(IPageLayout.ID_PROBLEM_VIEW);
        below.addPlaceholder(Plugin.SWEEP_VIEW);
        layout.addShowViewShortcut(Plugin.SCHEDULE_VIEW);
        layout.addShowViewShortcut(IPageLayout.ID_PROBLEM_VIEW);
        layout.addShowViewShortcut(IPageLayout.ID_OUTLINE);
        layout.addNewWizardShortcut(Plugin.ID + ".newProject");
        layout.addNewWizardShortcut(Plugin.ID + ".newFile");
    }
}
