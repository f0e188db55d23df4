/** Linear programs and their solvers. Not public API. */
@NullMarked
package org.hms.scheduler.internal.lp;

import org.jspecify.annotations.NullMarked;
