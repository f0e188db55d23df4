/** Task ordering: from ticks per interval to slices on cores. Not public API. */
@NullMarked
package org.hms.scheduler.internal.fluid.ordering;

import org.jspecify.annotations.NullMarked;
