/** The paper's mixed-integer formulation. Not public API. */
@NullMarked
package org.hms.scheduler.internal.reference.minlp;

import org.jspecify.annotations.NullMarked;
