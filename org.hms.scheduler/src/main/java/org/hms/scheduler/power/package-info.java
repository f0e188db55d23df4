/** Power models. Not public API. */
@NullMarked
package org.hms.scheduler.power;

import org.jspecify.annotations.NullMarked;
