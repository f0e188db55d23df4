package org.hms.dsl.ui.wizard;

import org.eclipse.jface.viewers.IStructuredSelection;
import org.eclipse.jface.wizard.Wizard;
import org.eclipse.ui.INewWizard;
import org.eclipse.ui.IWorkbench;

/** New > HMS Model. */
public final class NewFileWizard extends Wizard implements INewWizard {
    @Override
    public void init(IWorkbench workbench, IStructuredSelection selection) {
        setWindowTitle("New HMS Model");
        NewModel page = new NewModel(selection, NewModel::example);
        page.setFileName("model.hms");
        addPage(page);
    }

    @Override
    public boolean performFinish() {
        return ((NewModel) getStartingPage()).finish();
    }
}
