/** Tables in which switching, dispatching and migrating take time. Not public API. */
@NullMarked
package org.hms.scheduler.internal.overheads;

import org.jspecify.annotations.NullMarked;
