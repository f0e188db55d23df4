/** Tables in which order matters: precedence, chains, pinning, resources, jitter and sleeps. Not public API. */
@NullMarked
package org.hms.scheduler.internal.sequence;

import org.jspecify.annotations.NullMarked;
