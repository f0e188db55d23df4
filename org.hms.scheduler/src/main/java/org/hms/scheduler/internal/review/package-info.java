/** The questions of a design review: how much room there is, and what an edit changes. */
@NullMarked
package org.hms.scheduler.internal.review;

import org.jspecify.annotations.NullMarked;
