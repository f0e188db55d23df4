package org.hms.dsl.ui.wizard;

import java.lang.reflect.InvocationTargetException;
import java.util.Objects;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.IProjectDescription;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.jface.viewers.IStructuredSelection;
import org.eclipse.jface.wizard.Wizard;
import org.eclipse.ui.INewWizard;
import org.eclipse.ui.IWorkbench;
import org.eclipse.ui.actions.WorkspaceModifyOperation;
import org.eclipse.ui.dialogs.WizardNewProjectCreationPage;
import org.hms.dsl.ui.Plugin;

/** New > HMS Project. */
public final class NewProjectWizard extends Wizard implements INewWizard {
    private final WizardNewProjectCreationPage page = new WizardNewProjectCreationPage("project");

    @Override
    public void init(IWorkbench workbench, IStructuredSelection selection) {
        setWindowTitle("New HMS Project");
        setNeedsProgressMonitor(true);
        page.setTitle("HMS Project");
        page.setDescription("It starts with a working model, and generates schedule tables into src-gen on save.");
        addPage(page);
    }

    @Override
    public boolean performFinish() {
        IProject project = page.getProjectHandle();
        IFile model = project.getFile(project.getName() + ".hms");
        IProjectDescription description = project.getWorkspace().newProjectDescription(project.getName());
        description.setLocationURI(page.useDefaults() ? null : page.getLocationURI());
        try {
            getContainer().run(true, false, new WorkspaceModifyOperation() {
                @Override
                protected void execute(IProgressMonitor monitor) throws CoreException {
                    project.create(description, null);
                    project.open(null);
                    if (!model.exists()) {
                        model.create(NewModel.bytes(NewModel.example(model.getName())), false, null);
                    }
                }
            });
        } catch (InvocationTargetException | InterruptedException e) {
            Plugin.show("The project cannot be created.", Objects.requireNonNullElse(e.getCause(), e));
            return false;
        }
        return NewModel.open(model);
    }
}
