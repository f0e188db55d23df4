package org.hms.dsl.ui.view;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import org.eclipse.swt.SWT;
import org.eclipse.swt.SWTError;
import org.eclipse.swt.browser.Browser;
import org.eclipse.swt.browser.BrowserFunction;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.hms.dsl.table.VerifiedTable;
import org.hms.dsl.ui.Plugin;
import org.jspecify.annotations.Nullable;

/** The HTML report in the platform's browser. */
final class BrowserPane implements Pane {
    /** Set this system property to true to do without the browser where it misbehaves. */
    private static final String NO_BROWSER = "org.hms.noBrowser";

    private final Browser browser;
    private int loads;

    /** A new browser, unless the platform has none or the user wants none. */
    static Optional<Browser> browser(Composite parent) {
        try {
            // Without asking for Edge, older releases on Windows would use Internet Explorer.
            return Boolean.getBoolean(NO_BROWSER)
                    ? Optional.empty()
                    : Optional.of(new Browser(parent, SWT.getPlatform().equals("win32") ? SWT.EDGE : SWT.NONE));
        } catch (SWTError noBrowser) {
            return Optional.empty();
        }
    }

    BrowserPane(Browser browser, Consumer<String> selectTask) {
        this.browser = browser;
        new BrowserFunction(browser, "hmsSelectTask") {
            @Override
            public @Nullable Object function(Object[] arguments) {
                if (arguments.length == 1 && arguments[0] instanceof String task) {
                    Plugin.later(() -> selectTask.accept(task));
                }
                return null;
            }
        };
    }

    @Override
    public Control control() {
        return browser;
    }

    @Override
    public void show(VerifiedTable table, Path report) {
        // The query keeps the browser from showing an earlier page of the same name.
        browser.setUrl(report.toUri() + "?" + ++loads);
    }
}
