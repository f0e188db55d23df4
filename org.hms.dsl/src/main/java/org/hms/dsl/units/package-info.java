/** Exact quantities: their units, and the properties that take them. */
@NullMarked
package org.hms.dsl.units;

import org.jspecify.annotations.NullMarked;
