/** Scheduling jobs as they arrive. */
@NullMarked
package org.hms.scheduler.online;

import org.jspecify.annotations.NullMarked;
