/** Independent tasks with typical times, as twice as many tasks without. */
@NullMarked
package org.hms.scheduler.internal.typical;

import org.jspecify.annotations.NullMarked;
