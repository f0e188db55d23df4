/** XML that knows which of its parts a reader has asked for. */
@NullMarked
package org.hms.importers.xml;

import org.jspecify.annotations.NullMarked;
