package org.hms.dsl.ui.view;

import java.nio.file.Path;
import org.eclipse.swt.widgets.Control;
import org.hms.dsl.table.VerifiedTable;

/** A way to show a schedule in the view. */
interface Pane {
    Control control();

    /** Shows a table, whose report has been written to a file. */
    void show(VerifiedTable table, Path report);
}
