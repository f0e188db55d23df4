/** The exact search of systems with few ticks: the optimum, or a proof that there is no table. Not public API. */
@NullMarked
package org.hms.scheduler.internal.exhaustive;

import org.jspecify.annotations.NullMarked;
