/** The formatter. */
@NullMarked
package org.hms.dsl.formatting;

import org.jspecify.annotations.NullMarked;
