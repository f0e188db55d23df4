/** {@code hms import}. */
@NullMarked
package org.hms.cli.importing;

import org.jspecify.annotations.NullMarked;
