/** Reserving slots for sporadic tasks. Not public API. */
@NullMarked
package org.hms.scheduler.internal.sporadic;

import org.jspecify.annotations.NullMarked;
