/** Tables with overheads for large systems of independent tasks, planned one stage after another. */
@NullMarked
package org.hms.scheduler.internal.rolling;

import org.jspecify.annotations.NullMarked;
