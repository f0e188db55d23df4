/** {@code hms compare}, {@code hms fit} and {@code hms simulate}: the paper's experiments on any model. */
@NullMarked
package org.hms.cli.experiments;

import org.jspecify.annotations.NullMarked;
