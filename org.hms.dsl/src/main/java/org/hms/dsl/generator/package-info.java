/** The files that are made from a table. The HTML pages are in {@code org.hms.dsl.report}. */
@NullMarked
package org.hms.dsl.generator;

import org.jspecify.annotations.NullMarked;
