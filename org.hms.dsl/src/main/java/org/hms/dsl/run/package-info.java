/** What a port recorded of a run on a processor, and how that compares with the table. */
@NullMarked
package org.hms.dsl.run;

import org.jspecify.annotations.NullMarked;
