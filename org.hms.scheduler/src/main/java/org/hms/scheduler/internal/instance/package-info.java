/** A system in the flat form that the solvers read. Not public API. */
@NullMarked
package org.hms.scheduler.internal.instance;

import org.jspecify.annotations.NullMarked;
