/** Turns other tools' files into .hms text. Each format has a package of its own. */
@NullMarked
package org.hms.importers;

import org.jspecify.annotations.NullMarked;
