/** From a search to what the user is told: a table, or a cause with remedies. */
@NullMarked
package org.hms.scheduler.internal.verdicts;

import org.jspecify.annotations.NullMarked;
