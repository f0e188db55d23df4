/** From bytes to a parsed resource: encodings, limits, tokens and syntax errors. */
@NullMarked
package org.hms.dsl.syntax;

import org.jspecify.annotations.NullMarked;
