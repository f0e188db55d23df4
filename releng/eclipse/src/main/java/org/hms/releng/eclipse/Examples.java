package org.hms.releng.eclipse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.IProjectDescription;
import org.eclipse.core.resources.IWorkspace;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.ILog;
import org.eclipse.ui.IStartup;
import org.eclipse.ui.IWorkbenchPage;
import org.eclipse.ui.PartInitException;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.ide.IDE;
import org.eclipse.ui.texteditor.ITextEditor;

/** Runs inside the workbench: copies the example models into a new workspace, and opens one. */
public final class Examples implements IStartup {
    /** The system property that names the folder of examples. */
    static final String PROPERTY = "org.hms.examples";

    @Override
    public void earlyStartup() {
        IWorkspace workspace = ResourcesPlugin.getWorkspace();
        if (workspace.getRoot().getProjects().length > 0) {
            return;
        }
        Path examples = Path.of(System.getProperty(PROPERTY));
        try {
            for (Path folder : List.of(examples, examples.resolve("boards"), examples.resolve("paper"))) {
                IProject project = workspace.getRoot().getProject(String.valueOf(folder.getFileName()));
                workspace.run(monitor -> create(project, folder), null);
            }
            IFile first = workspace.getRoot().getProject("examples").getFile("drone.hms");
            PlatformUI.getWorkbench().getDisplay().asyncExec(() -> open(first));
        } catch (CoreException e) {
            ILog.of(Examples.class).log(e.getStatus());
        }
    }

    private static void create(IProject project, Path folder) throws CoreException {
        project.create(null);
        project.open(null);
        try {
            for (Path file : Archives.list(folder)) {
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
            IWorkbenchPage page =
                    PlatformUI.getWorkbench().getWorkbenchWindows()[0].getActivePage();
            if (IDE.openEditor(page, file) instanceof ITextEditor editor) {
                // The system, with its live line, is at the end.
                editor.selectAndReveal(
                        editor.getDocumentProvider()
                                .getDocument(editor.getEditorInput())
                                .getLength(),
                        0);
            }
        } catch (PartInitException e) {
            ILog.of(Examples.class).log(e.getStatus());
        }
    }
}
