/** What every format's reader starts from: a file, the options, exact quantities, and what it has to tell the user. */
@NullMarked
package org.hms.importers.input;

import org.jspecify.annotations.NullMarked;
