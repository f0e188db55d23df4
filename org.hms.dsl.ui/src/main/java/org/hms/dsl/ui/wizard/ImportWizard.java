package org.hms.dsl.ui.wizard;

import org.eclipse.jface.viewers.IStructuredSelection;
import org.eclipse.jface.wizard.Wizard;
import org.eclipse.ui.IImportWizard;
import org.eclipse.ui.IWorkbench;

/** Import > HMS > Platform or Tasks. */
public final class ImportWizard extends Wizard implements IImportWizard {
    @Override
    public void init(IWorkbench workbench, IStructuredSelection selection) {
        setWindowTitle("Import into an HMS Model");
        ImportPage source = new ImportPage(selection);
        addPage(source);
        addPage(new NewModel(selection, fileName -> source.text()));
    }

    @Override
    public boolean performFinish() {
        return ((NewModel) getPages()[1]).finish();
    }
}
