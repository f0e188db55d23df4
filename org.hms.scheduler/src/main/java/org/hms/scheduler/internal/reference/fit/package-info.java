/** Power models. Not public API. */
@NullMarked
package org.hms.scheduler.internal.reference.fit;

import org.jspecify.annotations.NullMarked;
