/** The entry point of the scheduling library. */
@NullMarked
package org.hms.scheduler;

import org.jspecify.annotations.NullMarked;
