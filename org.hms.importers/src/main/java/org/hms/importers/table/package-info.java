/** Tables of tasks and of powers, as text, Markdown or .xlsx. */
@NullMarked
package org.hms.importers.table;

import org.jspecify.annotations.NullMarked;
