/** Eclipse APP4MC's Amalthea models. */
@NullMarked
package org.hms.importers.amalthea;

import org.jspecify.annotations.NullMarked;
