/** The one loop that runs strategies, and the store of what they have found. */
@NullMarked
package org.hms.scheduler.internal.search;

import org.jspecify.annotations.NullMarked;
