/** Whether tasks fit in continuous time, why not, and what would help. Not public API. */
@NullMarked
package org.hms.scheduler.internal.feasibility;

import org.jspecify.annotations.NullMarked;
