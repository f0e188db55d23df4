package org.hms.dsl.ui;

import java.lang.reflect.InvocationTargetException;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.eclipse.core.runtime.ILog;
import org.eclipse.core.runtime.Status;
import org.eclipse.jface.resource.ImageRegistry;
import org.eclipse.jface.resource.JFaceResources;
import org.eclipse.jface.resource.ResourceLocator;
import org.eclipse.swt.graphics.Image;
import org.eclipse.swt.widgets.Display;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.statushandlers.StatusManager;
import org.hms.scheduler.model.Monitor;

/** The plug-in's identifiers, and its ways of logging and of crossing between threads. */
public final class Plugin {
    public static final String ID = "org.hms.dsl.ui";
    public static final String EDITOR = ID + ".editor";
    public static final String SCHEDULE_VIEW = ID + ".schedule";
    public static final String SWEEP_VIEW = ID + ".sweepResults";

    private Plugin() {}

    public static void log(Throwable failure) {
        ILog.of(Plugin.class).error("HMS: " + failure, failure);
    }

    /** Tells the user in a dialog that something they asked for has failed. */
    public static void show(String what, Throwable failure) {
        StatusManager.getManager()
                .handle(
                        Status.error(what + " " + failure.getMessage(), failure),
                        StatusManager.SHOW | StatusManager.LOG);
    }

    /** Runs on the UI thread, soon, unless the workbench is closing. */
    public static void later(Runnable work) {
        Display display = PlatformUI.getWorkbench().getDisplay();
        if (!display.isDisposed() && !PlatformUI.getWorkbench().isClosing()) {
            display.asyncExec(work);
        }
    }

    /** Computes off the UI thread while that stays live, with a Cancel button if it takes long. */
    public static <T> Optional<T> await(String label, Function<Monitor, Optional<T>> work) {
        AtomicReference<Optional<T>> result = new AtomicReference<>(Optional.empty());
        try {
            PlatformUI.getWorkbench().getProgressService().busyCursorWhile(progress -> {
                progress.beginTask(label, -1);
                result.set(work.apply(progress::isCanceled));
            });
        } catch (InvocationTargetException e) {
            if (e.getCause() != null && !(e.getCause() instanceof CancellationException)) {
                show(label + " failed.", e.getCause());
            }
        } catch (InterruptedException e) {
            // This is how the progress service says that the user cancelled.
            return Optional.empty();
        }
        return Optional.ofNullable(result.get()).flatMap(value -> value);
    }

    /** The icon of something that a model declares, such as a "cluster" or a "chain". */
    public static Image icon(String keyword) {
        ImageRegistry registry = JFaceResources.getImageRegistry();
        String key = ID + "." + keyword;
        if (registry.getDescriptor(key) == null) {
            registry.put(
                    key,
                    ResourceLocator.imageDescriptorFromBundle(ID, "icons/" + keyword + ".png")
                            .orElseThrow());
        }
        return registry.get(key);
    }
}
