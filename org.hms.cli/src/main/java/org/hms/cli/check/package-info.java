/** {@code hms check}, and its SARIF log. */
@NullMarked
package org.hms.cli.check;

import org.jspecify.annotations.NullMarked;
