package org.hms.releng.eclipse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.IProjectDescription;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.ILog;
import org.eclipse.ui.IStartup;
import org.eclipse.ui.PartInitException;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.ide.IDE;

/** Runs inside the workbench: copies the example models into a new workspace, and opens one. */
public final class Examples implements IStartup {
    /** The system property that names the folder of examples. */
    static final String PROPERTY = "org.hms.examples";

    @Override
    public void earlyStartup() {
        IProject project = ResourcesPlugin.getWorkspace().getRoot().getProject("examples");
        if (project.exists()) {
            return;
        }
        try {
            ResourcesPlugin.getWorkspace().run(monitor -> create(project), null);
            PlatformUI.getWorkbench().getDisplay().asyncExec(() -> open(project.getFile("drone.hms")));
        } catch (CoreException e) {
            ILog.of(Examples.class).log(e.getStatus());
        }
    }

    private static void create(IProject project) throws CoreException {
        project.create(null);
        project.open(null);
        try {
            for (Path file : Archives.list(Path.of(System.getProperty(PROPERTY)))) {
                if (file.toString().endsWith(".hms")) {
                    project.getFile(String.valueOf(file.getFileName())).create(Files.newInputStream(file), true, null);
                }
            }
        } catch (IOException e) {
            ILog.of(Examples.class).error("The examples cannot be copied", e);
        }
        IProjectDescription description = project.getDescription();
        description.setNatureIds(new String[] {"org.hms.dsl.ui.nature"});
        project.setDescription(description, null);
    }

    private static void open(IFile file) {
        try {
            IDE.openEditor(PlatformUI.getWorkbench().getWorkbenchWindows()[0].getActivePage(), file);
        } catch (PartInitException e) {
            ILog.of(Examples.class).log(e.getStatus());
        }
    }
}
