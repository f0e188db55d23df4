/** Tables for several modes that have change points in common. */
@NullMarked
package org.hms.scheduler.internal.modes;

import org.jspecify.annotations.NullMarked;
