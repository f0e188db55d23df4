/** The one step from the EMF model to the scheduler's model. */
@NullMarked
package org.hms.dsl.lowering;

import org.jspecify.annotations.NullMarked;
