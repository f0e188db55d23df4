/** Tables in which switching, dispatching and migrating take time. Not public API. */
@NullMarked
package org.hms.scheduler.overheads;

import org.jspecify.annotations.NullMarked;
