/** The search for the best table without overheads, which ties partitioning to ordering. Not public API. */
@NullMarked
package org.hms.scheduler.internal.fluid.planning;

import org.jspecify.annotations.NullMarked;
