/** Turns an allocation into whole ticks per job, interval and cluster, in few pieces. Not public API. */
@NullMarked
package org.hms.scheduler.internal.fluid.placement;

import org.jspecify.annotations.NullMarked;
