/** The checks, one small class for each concept. */
@NullMarked
package org.hms.dsl.validation;

import org.jspecify.annotations.NullMarked;
