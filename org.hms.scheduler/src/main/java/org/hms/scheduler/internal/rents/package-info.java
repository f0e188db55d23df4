/** The search for a proof with rents: which jobs pay alike, which rules it counts, and the prices. */
@NullMarked
package org.hms.scheduler.internal.rents;

import org.jspecify.annotations.NullMarked;
