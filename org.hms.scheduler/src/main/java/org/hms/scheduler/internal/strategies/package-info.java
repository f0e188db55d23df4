/** Each way to find a table or a bound, and the order in which they are tried. */
@NullMarked
package org.hms.scheduler.internal.strategies;

import org.jspecify.annotations.NullMarked;
