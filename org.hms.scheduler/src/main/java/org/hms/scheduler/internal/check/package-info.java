/** Checks tables against the model. It uses the model alone, and nothing of the solvers. Not public API. */
@NullMarked
package org.hms.scheduler.internal.check;

import org.jspecify.annotations.NullMarked;
