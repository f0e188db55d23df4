/** A verified table, as the outputs, the report and the editors take it. */
@NullMarked
package org.hms.dsl.table;

import org.jspecify.annotations.NullMarked;
