/** {@code hms verify}, for stored tables and recorded runs. */
@NullMarked
package org.hms.cli.verify;

import org.jspecify.annotations.NullMarked;
