package org.hms.dsl.ui.wizard;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.jface.viewers.IStructuredSelection;
import org.eclipse.ui.IWorkbenchPage;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.dialogs.WizardNewFileCreationPage;
import org.eclipse.ui.ide.IDE;
import org.hms.dsl.ui.Plugin;
import org.hms.dsl.ui.build.HmsNature;

/** The page that asks where a new model goes, and what the wizards do with one. */
final class NewModel extends WizardNewFileCreationPage {
    private final Function<String, String> text;

    /** The function gives the model's text from the file's name. */
    NewModel(IStructuredSelection selection, Function<String, String> text) {
        super("file", selection);
        this.text = text;
        setTitle("HMS Model");
        setDescription("Choose the folder and the name of the .hms file.");
        setFileExtension("hms");
    }

    /** A working model that is named after its file, so that two in one project do not clash. */
    static String example(String fileName) {
        String name =
                fileName.replaceFirst("\\.hms$", "").replaceAll("\\W+", "_").replaceFirst("^[\\d_]+", "");
        name = name.isEmpty() ? "Example" : name.substring(0, 1).toUpperCase(Locale.ROOT) + name.substring(1);
        try (InputStream in = Objects.requireNonNull(NewModel.class.getResourceAsStream("example.hms"))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("Example", name);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static InputStream bytes(String text) {
        return new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8));
    }

    /** Turns the builder on for a new model's project, and opens the model beside its schedule. */
    static boolean open(IFile file) {
        try {
            HmsNature.set(file.getProject(), true);
            IWorkbenchPage page =
                    PlatformUI.getWorkbench().getActiveWorkbenchWindow().getActivePage();
            page.showView(Plugin.SCHEDULE_VIEW, null, IWorkbenchPage.VIEW_VISIBLE);
            IDE.openEditor(page, file);
        } catch (CoreException e) {
            Plugin.show(file.getName() + " cannot be opened.", e);
        }
        return true;
    }

    boolean finish() {
        IFile file = createNewFile();
        return file != null && open(file);
    }

    @Override
    protected InputStream getInitialContents() {
        return bytes(text.apply(getFileName()));
    }
}
