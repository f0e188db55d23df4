/** {@code hms format}. */
@NullMarked
package org.hms.cli.format;

import org.jspecify.annotations.NullMarked;
