/** {@code hms generate}, once or whenever a model changes. */
@NullMarked
package org.hms.cli.generate;

import org.jspecify.annotations.NullMarked;
