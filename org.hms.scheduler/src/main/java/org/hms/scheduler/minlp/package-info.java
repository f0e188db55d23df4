/** The paper's mixed-integer formulation. Not public API. */
@NullMarked
package org.hms.scheduler.minlp;

import org.jspecify.annotations.NullMarked;
