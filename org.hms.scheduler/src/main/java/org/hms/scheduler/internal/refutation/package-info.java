/** Proofs that the rules, the overheads or the tick leave no table, at any length of tick. Not public API. */
@NullMarked
package org.hms.scheduler.internal.refutation;

import org.jspecify.annotations.NullMarked;
