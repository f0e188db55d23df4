/** Fewer slices at the same energy, for a finished table without overheads. Not public API. */
@NullMarked
package org.hms.scheduler.internal.fluid.compaction;

import org.jspecify.annotations.NullMarked;
