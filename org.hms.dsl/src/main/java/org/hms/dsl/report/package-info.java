/** Self-contained HTML pages and SVG plots. They load nothing, and they show users' text as text. */
@NullMarked
package org.hms.dsl.report;

import org.jspecify.annotations.NullMarked;
