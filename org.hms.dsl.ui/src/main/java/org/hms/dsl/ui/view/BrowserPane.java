package org.hms.dsl.ui.view;

import java.nio.file.Path;
import java.util.function.Consumer;
import org.eclipse.swt.SWT;
import org.eclipse.swt.browser.Browser;
import org.eclipse.swt.browser.BrowserFunction;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.hms.dsl.table.VerifiedTable;
import org.hms.dsl.ui.Plugin;
import org.jspecify.annotations.Nullable;

/** The HTML report in the platform's browser. Making one throws {@code SWTError} where there is none. */
final class BrowserPane implements Pane {
    private final Browser browser;
    private int loads;

    BrowserPane(Composite parent, Consumer<String> selectTask) {
        // Without asking for Edge, older releases on Windows would use Internet Explorer.
        browser = new Browser(parent, SWT.getPlatform().equals("win32") ? SWT.EDGE : SWT.NONE);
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
