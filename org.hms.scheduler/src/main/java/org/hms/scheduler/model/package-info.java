/** What a user describes and gets back. Times are seconds, frequencies hertz, powers watts, energies joules. */
@NullMarked
package org.hms.scheduler.model;

import org.jspecify.annotations.NullMarked;
