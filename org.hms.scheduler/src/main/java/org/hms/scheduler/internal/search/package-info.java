/** From a system to a verified table or a reason, by any method. Not public API. */
@NullMarked
package org.hms.scheduler.internal.search;

import org.jspecify.annotations.NullMarked;
