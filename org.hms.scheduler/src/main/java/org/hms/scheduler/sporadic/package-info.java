/** Reserving slots for sporadic tasks. Not public API. */
@NullMarked
package org.hms.scheduler.sporadic;

import org.jspecify.annotations.NullMarked;
