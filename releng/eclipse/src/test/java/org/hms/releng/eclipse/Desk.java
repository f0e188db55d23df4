package org.hms.releng.eclipse;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.eclipse.core.resources.IProject;
import org.eclipse.jface.preference.PreferenceDialog;
import org.eclipse.jface.viewers.StructuredSelection;
import org.eclipse.jface.wizard.WizardDialog;
import org.eclipse.swt.SWT;
import org.eclipse.swt.SWTException;
import org.eclipse.swt.browser.Browser;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.Image;
import org.eclipse.swt.graphics.ImageData;
import org.eclipse.swt.graphics.ImageLoader;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Display;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.ui.IWorkbenchPage;
import org.eclipse.ui.IWorkbenchWizard;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.dialogs.PreferencesUtil;
import org.eclipse.ui.wizards.IWizardRegistry;

/**
 * The keyboard, the pointer and the screen, for a thread other than the UI's. Keys go through the X server, because
 * those that SWT posts get lost once a popup is open.
 */
final class Desk {
    private static final int PATIENCE_SECONDS = 120;
    private static final int REPEAT_SECONDS = 5;
    private static final int POLL_MILLIS = 50;

    /** Something to do on the UI thread. */
    interface Step {
        void run() throws Exception;
    }

    private Desk() {}

    static Display display() {
        return PlatformUI.getWorkbench().getDisplay();
    }

    static IWorkbenchPage page() {
        return PlatformUI.getWorkbench().getWorkbenchWindows()[0].getActivePage();
    }

    static <T> T get(Callable<T> query) throws Exception {
        return display().syncCall(query::call);
    }

    static void run(Step step) throws Exception {
        get(() -> {
            step.run();
            return true;
        });
    }

    /** Waits until a condition holds on the UI thread. */
    static void await(String what, Callable<Boolean> condition) throws Exception {
        long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
        while (!get(condition)) {
            if (System.nanoTime() > end) {
                throw new AssertionError("Gave up waiting for " + what);
            }
            Thread.sleep(POLL_MILLIS);
        }
        System.out.println("Saw " + what);
    }

    /** Repeats a gesture now and then until a condition holds, for those that are lost if they come too early. */
    static void persist(Step gesture, String what, Callable<Boolean> condition) throws Exception {
        long[] next = {System.nanoTime()};
        await(what, () -> {
            if (System.nanoTime() >= next[0] && !condition.call()) {
                gesture.run();
                next[0] = System.nanoTime() + TimeUnit.SECONDS.toNanos(REPEAT_SECONDS);
            }
            return condition.call();
        });
    }

    /** What a script returns in the visible browser; null while there is none, or it is between pages. */
    static Object evaluate(String script) {
        try {
            return visible(Browser.class).isEmpty()
                    ? null
                    : visible(Browser.class).get(0).evaluate(script);
        } catch (SWTException e) {
            return null;
        }
    }

    static void xdotool(Object... arguments) throws Exception {
        List<String> command = Stream.concat(
                        Stream.of("xdotool"), Stream.of(arguments).map(String::valueOf))
                .toList();
        if (new ProcessBuilder(command).inheritIO().start().waitFor() != 0) {
            throw new AssertionError(command + " failed");
        }
    }

    /** The visible controls of a type in all windows. Call it on the UI thread. */
    static <T extends Control> List<T> visible(Class<T> type) {
        return Stream.of(display().getShells())
                .flatMap(shell -> visible(shell, type).stream())
                .toList();
    }

    static <T extends Control> List<T> visible(Control root, Class<T> type) {
        List<T> found = new ArrayList<>();
        if (root.isVisible() && type.isInstance(root)) {
            found.add(type.cast(root));
        }
        if (root.isVisible() && root instanceof Composite parent) {
            Stream.of(parent.getChildren()).forEach(child -> found.addAll(visible(child, type)));
        }
        return found;
    }

    static Optional<Shell> dialog(String title) {
        return visible(Shell.class).stream()
                .filter(shell -> shell.getText().equals(title))
                .findFirst();
    }

    static Shell openWizard(IWizardRegistry registry, String id, Object... selected) throws Exception {
        return get(() -> {
            IWorkbenchWizard wizard = registry.findWizard(id).createWizard();
            wizard.init(PlatformUI.getWorkbench(), new StructuredSelection(selected));
            WizardDialog dialog = new WizardDialog(page().getWorkbenchWindow().getShell(), wizard);
            dialog.setBlockOnOpen(false);
            dialog.open();
            return dialog.getShell();
        });
    }

    static Shell openProperties(IProject project) throws Exception {
        return get(() -> {
            PreferenceDialog properties = PreferencesUtil.createPropertyDialogOn(
                    page().getWorkbenchWindow().getShell(), project, "org.hms.dsl.ui.outputs", null, null);
            properties.setBlockOnOpen(false);
            properties.open();
            return properties.getShell();
        });
    }

    /** Presses a dialog's button once it is enabled, and waits for the dialog to close. */
    static void press(Shell dialog, String label) throws Exception {
        Button button = get(() -> visible(dialog, Button.class).stream()
                .filter(each -> each.getText().replace("&", "").equals(label))
                .findFirst()
                .orElseThrow());
        await("the button " + label, button::isEnabled);
        display().asyncExec(() -> button.notifyListeners(SWT.Selection, null));
        await("the dialog close", dialog::isDisposed);
    }

    static void screenshot(String file) throws Exception {
        run(() -> {
            Image image =
                    new Image(display(), display().getBounds().width, display().getBounds().height);
            GC screen = new GC(display());
            screen.copyArea(image, 0, 0);
            screen.dispose();
            ImageLoader loader = new ImageLoader();
            loader.data = new ImageData[] {image.getImageData()};
            loader.save(file, SWT.IMAGE_PNG);
            image.dispose();
        });
    }
}
