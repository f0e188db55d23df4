/** A model as the readers fill it in, and its text. */
@NullMarked
package org.hms.importers.draft;

import org.jspecify.annotations.NullMarked;
